namespace Acuity.Design;

/// <summary>
/// Settles what would leave a back end with no interior or no finite optimum, and hands it the rest: limits that are met already,
/// sensors that cost nothing, and sensors that must be at their caps.
/// </summary>
internal sealed class Presolve(BackendCalls calls, double tolerance, Watcher watcher, CancellationToken cancellation)
{
    // A free sensor without a cap should be perfect. A finite signal-to-noise ratio is as good while it leads all else by this much.
    private const double Lead = 1e7;

    // Where the caps only just reach the bound, a sensor that moves the ratio by more than this cannot be spared any of its cap.
    private const double Indispensable = 1e-7;

    private static readonly double[] NearlyPerfect = [1e12, 1e18, 1e24, 1e36, 1e48];

    public Optimum Solve(WhitenedProblem problem)
    {
        problem = problem with { Scenarios = Array.ConvertAll(problem.Scenarios, scenario => scenario.WithoutMetLimits()) };
        if (problem.Estimate(Selection.Empty) <= 1)
        {
            return new Optimum(Selection.Empty, 0);
        }

        var free = Array.FindAll(problem.Allowed(), sensor => problem.Costs[sensor] == 0);
        if (free.Length > 0)
        {
            return SettleFreeSensors(problem, free);
        }

        var coverage = new Coverage(problem, cancellation);
        var suggested = calls.LmiForm == LmiForm.Paper ? problem.Allowed() : calls.Latest?.Precisions.Sensors ?? [];
        return coverage.Extend(suggested) is { } first ? Optimize(problem, first, coverage) : SettleCaps(problem, coverage);
    }

    private Optimum Optimize(WhitenedProblem problem, int[] first, Coverage coverage) =>
        new Optimizer(problem, new WorkingSets(problem, first, coverage, calls), calls, tolerance, watcher).Run();

    private Optimum SettleCaps(WhitenedProblem problem, Coverage coverage)
    {
        var caps = Selection.Of(problem.Caps);
        if (coverage.BestRatio() > 1 + Indispensable || !Reach.IsAttained(problem, caps))
        {
            return new Optimum(null, 0);
        }

        var gains = new double[problem.SensorCount];
        foreach (var update in problem.Scenarios.Select(scenario => scenario.Exactly(caps)).Where(update => update.Ratio == 1))
        {
            Vectors.Add(1, update.GainsAbove(1 - Ratios.Rounding), gains);
        }

        var forced = caps.Finite().Where(sensor => gains[sensor] * problem.Caps[sensor] > Indispensable);
        return forced.Sensors.Length == 0 ? Optimize(problem, caps.Sensors, coverage) : Given(forced, problem.Conditioned(forced), problem);
    }

    private Optimum SettleFreeSensors(WhitenedProblem problem, int[] free)
    {
        var optimum = new Optimum(null, 0);
        foreach (var most in NearlyPerfect)
        {
            var read = new Selection(
                free, Array.ConvertAll(free, sensor => Math.Min(problem.Caps[sensor], most / problem.Variance(sensor))));
            if (problem.Worst(read).Ratio <= 1)
            {
                // They are enough by themselves, so no more precision is asked of them than is needed.
                var signalCosts = Lists.Of(problem.SensorCount, problem.Variance);
                var least = Solve(problem with { Costs = signalCosts, Caps = read.Spread(problem.SensorCount) });
                return new Optimum(least.Precisions ?? read, 0);
            }

            var rest = problem.Conditioned(read);
            var paidCaps = Lists.Of(problem.SensorCount, sensor => problem.Costs[sensor] > 0 ? rest.Caps[sensor] : 0);
            optimum = Given(read, rest with { Caps = paidCaps }, problem);
            if (free.All(sensor => problem.Caps[sensor] == read.PrecisionOf(sensor)) || Leads(most, problem, optimum.Precisions))
            {
                return optimum;
            }
        }

        return optimum with { LowerBound = 0 };
    }

    private static bool Leads(double signalToNoise, WhitenedProblem problem, Selection? read)
    {
        var paid = read?.Where(sensor => problem.Costs[sensor] > 0);
        var rivals = paid?.Sensors.Select((sensor, k) => paid.Precisions[k] * problem.Variance(sensor));
        return rivals?.Concat(problem.Scenarios.Select(scenario => scenario.LargestVariance))
            .All(rival => Lead * rival <= signalToNoise) == true;
    }

    /// <summary>Solves what is left once some precisions are settled, and puts the two parts together.</summary>
    private Optimum Given(Selection settled, WhitenedProblem rest, WhitenedProblem problem)
    {
        // A solution in other coordinates is no start, and none for the next problem.
        calls.Similar = [];
        var optimum = Solve(rest);
        calls.Similar = [];
        var precisions = optimum.Precisions?.Spread(problem.SensorCount);
        if (precisions is not null)
        {
            Vectors.Add(1, settled.Spread(problem.SensorCount), precisions);
        }

        return new Optimum(precisions is null ? null : Selection.Of(precisions), optimum.LowerBound + problem.CostOf(settled));
    }
}
