namespace Acuity.Design;

/// <summary>The cheapest precisions whose steady-state error meets the bound, also after the loss of any of some devices.</summary>
internal sealed class RiccatiOptimizer(FilterProblem problem, IReadOnlyList<int> losses, BackendCalls calls)
{
    // A solve is this many times as accurate as the design must be, and as many times more after each of a few that prove too little.
    private const double Sharpening = 10;
    private const int MostSolves = 4;

    private readonly double tolerance = calls.GapTolerance;

    public Optimum Cheapest(double[] installed)
    {
        Require.That(calls.LmiForm == LmiForm.Reduced, "form", $"the paper's theorem is about one update, not a standing network");
        calls.Similar = [];
        var open = problem.Improvable(installed);
        if (problem.Meets(installed, losses))
        {
            return new Optimum(Selection.Empty, 0);
        }

        var free = Array.FindAll(open, sensor => problem.Costs[sensor] == 0);
        var withFree = Lists.Of(installed.Length, sensor => free.Contains(sensor) ? problem.FiniteCap(sensor) : installed[sensor]);
        if (free.Length > 0 && problem.Meets(withFree, losses))
        {
            // They are enough by themselves, so no more precision is asked of them than is needed.
            var bySignal = problem with { Costs = Lists.Of(problem.SensorCount, problem.Variance) };
            return Optimize(new SteadyStateSubproblem(bySignal, losses, installed, free)) with { LowerBound = 0 };
        }

        var paid = Optimize(new SteadyStateSubproblem(problem, losses, withFree, [.. open.Except(free)]));
        double Added(int sensor) => withFree[sensor] - installed[sensor] + paid.Precisions!.PrecisionOf(sensor);
        return paid.Precisions is null ? paid : paid with { Precisions = Selection.Of(Lists.Of(installed.Length, Added)) };
    }

    private static double[] Cheaper(SteadyStateSubproblem subproblem, double[] best, double[]? other) =>
        other is not null && subproblem.CostOf(other) < subproblem.CostOf(best) ? other : best;

    private Optimum Optimize(SteadyStateSubproblem subproblem)
    {
        if (subproblem.Sensors.Length == 0 || !subproblem.IsWithinReach)
        {
            return new Optimum(null, 0);
        }

        var best = subproblem.InsidePrecisions;
        var lowerBound = 0.0;
        var accuracy = Math.Min(calls.Tolerance, tolerance / Sharpening);
        for (var solves = 0; solves < MostSolves; solves++)
        {
            Cut? cut = null;
            foreach (var point in Solve(subproblem, accuracy))
            {
                double[] precisions = [.. point.Precisions.Select((each, k) => Math.Clamp(each, 0, subproblem.Caps[k]))];
                var hasMultipliers = point.Multipliers.Count == subproblem.Blocks.Sum(block => block.MultiplierCount);
                cut = hasMultipliers ? subproblem.Tangent(precisions, [.. point.Multipliers]) : null;
                lowerBound = Math.Max(lowerBound, cut?.Cheapest(subproblem.Whole, subproblem.Sensors).Cost ?? 0);
                best = Cheaper(subproblem, best, new Repair(subproblem, tolerance, cut).Apply(precisions, lowerBound));
            }

            var isProven = subproblem.CostOf(best) * (1 - tolerance) <= lowerBound;
            if (isProven || cut is null || calls.LastStatus != SdpStatus.Optimal)
            {
                break;
            }

            accuracy /= Sharpening;
        }

        if (ReferenceEquals(best, subproblem.InsidePrecisions))
        {
            best = Cheaper(subproblem, best, new Repair(subproblem, tolerance, null).Apply(best, lowerBound));
        }

        return new Optimum(Selection.Paired(subproblem.Sensors, best), lowerBound);
    }

    /// <summary>The point of the direct form if the back end has one, and then that of an SDP if it has none or that stalled.</summary>
    private IEnumerable<VariancePoint> Solve(SteadyStateSubproblem subproblem, double accuracy)
    {
        var blocks = Array.ConvertAll(subproblem.Blocks, block => block.ToBlock());
        var smooth = new SteadyStateProblem(subproblem.Costs, subproblem.Caps, blocks);
        var ties = problem.Layout.TiesAmong(subproblem.Sensors);
        if (calls.SolveSteadyState(smooth, subproblem.InsidePrecisions, accuracy, ties) is { } direct)
        {
            yield return direct;
            if (calls.LastStatus != SdpStatus.Stalled || !SteadyStateLmi.Fits(subproblem))
            {
                yield break;
            }
        }

        var lmi = new SteadyStateLmi(subproblem, calls.LmiForm);
        var sdp = lmi.ToSdp(lmi.CostUnit);
        if (calls.Solve(sdp, new SdpRequest { Tolerance = accuracy }, ties) is { } point && lmi.Read(sdp, point) is { } read)
        {
            yield return read;
        }
    }
}
