namespace Acuity.Design;

/// <summary>
/// Fixes what would leave a back end with no interior or no finite optimum, and hands it the rest: limits that are met already,
/// sensors that cost nothing, and sensors that must be at their caps.
/// </summary>
internal sealed class Presolve(BackendCalls calls, ProgressReporter? reporter)
{
    // Once sensors are fixed at their caps, the rest sits on the bound to rounding, and gets this much room. The direct check gets none.
    private const double Room = 1e-13;

    // Where the caps only just reach the bound, a sensor that moves the ratio by more than this cannot be spared any of its cap.
    private const double Indispensable = 1e-7;

    // A free sensor without a cap should be perfect. It gets the first of these signal-to-noise ratios that is as good.
    private static readonly double[] NearlyPerfect = [1e12, 1e18, 1e24, 1e36, 1e48];

    private readonly double tolerance = calls.GapTolerance;

    public Optimum Solve(WhitenedProblem problem)
    {
        problem = problem with { Scenarios = Array.ConvertAll(problem.Scenarios, scenario => scenario.WithoutMetLimits()) };
        if (!problem.IsClearlyAboveTheBound && problem.Estimate(Selection.Empty) <= 1)
        {
            return new Optimum(Selection.Empty, 0);
        }

        var free = Array.FindAll(problem.Allowed(), sensor => problem.Costs[sensor] == 0);
        if (free.Length > 0)
        {
            return FixFreeSensors(problem, free);
        }

        // The costs and lower bounds of a shortlist are not those of the problem, so nobody is told of them.
        new Shortlisting(problem, calls, new Presolve(calls, reporter: null).Solve).FindAStart();
        var coverage = new FeasibleSetSearch(problem, calls.Context);
        var suggested = calls.LmiForm == LmiForm.Paper ? problem.Allowed() : calls.Latest?.Precisions.Sensors ?? [];
        return coverage.Extend(suggested) is { } first ? Optimize(problem, first, coverage) : FixCaps(problem, coverage);
    }

    private Optimum Optimize(WhitenedProblem problem, int[] first, FeasibleSetSearch coverage) =>
        new ColumnGeneration(problem, new WorkingSets(problem, first, coverage, calls), calls, tolerance, reporter).Run();

    private Optimum FixCaps(WhitenedProblem problem, FeasibleSetSearch coverage)
    {
        var caps = Selection.Of(problem.Caps);
        if (coverage.BestRatio() > 1 + Indispensable || !Feasibility.IsAttained(problem, caps))
        {
            return new Optimum(null, 0);
        }

        var gains = new double[problem.SensorCount];
        foreach (var update in problem.Scenarios.Select(scenario => scenario.Exactly(caps)).Where(update => update.Ratio == 1))
        {
            Vectors.Add(1, update.GainsAbove(1 - Ratios.Rounding), gains);
        }

        problem.Layout.Averaged(gains);
        var forced = caps.Finite().Where(sensor => gains[sensor] * problem.Caps[sensor] > Indispensable);
        if (forced.Sensors.Length == 0)
        {
            return Optimize(problem, caps.Sensors, coverage);
        }

        var rest = problem.Conditioned(forced);
        return Given(forced, rest with { Scenarios = Array.ConvertAll(rest.Scenarios, scenario => scenario.Loosened(1 + Room)) }, problem);
    }

    private Optimum FixFreeSensors(WhitenedProblem problem, int[] free)
    {
        // Only the problem in which they are at their caps, or perfect, gives a lower bound.
        var atCaps = Selection.Of(free, problem.Caps);
        var areEnough = Feasibility.IsAttained(problem, atCaps);
        var ideal = areEnough ? new Optimum(atCaps, 0) : BuyTheRest(problem, atCaps);
        if (ideal.Precisions is null || !Feasibility.IsAttained(problem, Selection.Of(problem.Caps)))
        {
            return new Optimum(null, 0);
        }

        var found = ideal with { Precisions = null };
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

            var precisions = (read.Precisions.SequenceEqual(atCaps.Precisions) ? ideal : BuyTheRest(problem, read)).Precisions;
            if (precisions is not null)
            {
                found = ideal with { Precisions = precisions };
            }

            if (precisions is not null && problem.CostOf(precisions) <= (1 + (tolerance / 2)) * PaidCost(problem, ideal.Precisions))
            {
                break;
            }
        }

        return found;
    }

    private static double PaidCost(WhitenedProblem problem, Selection read) =>
        problem.CostOf(read.Where(sensor => problem.Costs[sensor] > 0));

    private Optimum BuyTheRest(WhitenedProblem problem, Selection free)
    {
        var rest = problem.Conditioned(free);
        return Given(free, rest with { Caps = Lists.Of(problem.SensorCount, i => problem.Costs[i] > 0 ? rest.Caps[i] : 0) }, problem);
    }

    /// <summary>Solves what is left once some precisions are fixed, and puts the two parts together.</summary>
    private Optimum Given(Selection fixedPart, WhitenedProblem rest, WhitenedProblem problem)
    {
        // A solution in other coordinates is no start, and none for the next problem.
        calls.Similar = [];
        var optimum = Solve(rest);
        calls.Similar = [];
        var precisions = optimum.Precisions?.Spread(problem.SensorCount);
        for (var k = 0; k < fixedPart.Sensors.Length && precisions is not null; k++)
        {
            precisions[fixedPart.Sensors[k]] += fixedPart.Precisions[k];
        }

        return new Optimum(precisions is null ? null : Selection.Of(precisions), optimum.LowerBound + PaidCost(problem, fixedPart));
    }
}
