namespace Acuity.Design;

/// <summary>What the search for the cheapest strengths found.</summary>
/// <param name="Strengths">The cheapest that seem to meet the bound, for every sensor; null if there are none.</param>
/// <param name="LowerBound">A proven bound on the cost.</param>
/// <param name="Iterations">The back end's iterations in all.</param>
/// <param name="LastStatus">How its last solve ended; null if the bound is out of reach, so that there was none.</param>
/// <param name="Anchor">A start for a similar problem.</param>
internal sealed record Optimum(double[]? Strengths, double LowerBound, int Iterations, SdpStatus? LastStatus, Anchor? Anchor);

/// <summary>Solves on a working set, prices what was left out, and repeats until the cost meets its lower bound.</summary>
internal sealed class Optimizer(
    WhitenedProblem problem, ISdpBackend backend, DesignOptions options, IProgress<SdpProgress>? progress, CancellationToken cancellation)
{
    private const int MaxRounds = 200;
    private const int MaxTightenings = 3;

    // While the working set is still changing, a rough solve shows what is missing as well as an exact one.
    private const double Rough = 1e-2;

    private readonly int[] allowed = problem.Candidates.Allowed();
    private readonly double tolerance = options.ToleranceFor(backend);
    private double[]? best;
    private double bestCost = double.PositiveInfinity;
    private double lowerBound;
    private int iterations;
    private SdpStatus? lastStatus;
    private Anchor? anchor;
    private IReadOnlyList<(double Weight, Anchor Anchor)> start = [];

    private bool IsProven => bestCost - lowerBound <= tolerance * bestCost && best is not null;

    public Optimum Run(IReadOnlyList<(double Weight, Anchor Anchor)> similar)
    {
        (start, anchor) = (similar, similar.Count > 0 ? similar[^1].Anchor : null);
        var set = new WorkingSet(problem, allowed);
        var reachable = options.Form == LmiForm.Paper
            ? problem.Ratio(problem.Candidates.Caps) <= 1
            : set.TrySeed(allowed.Where(sensor => anchor?.Strengths[sensor] > 0), cancellation);
        if (reachable)
        {
            Search(set);
        }

        return new Optimum(best, Math.Min(lowerBound, bestCost), iterations, lastStatus, anchor);
    }

    private void Search(WorkingSet set)
    {
        var span = new SensorSpan(problem, set.Sensors);
        var scale = EqualSpend.Find(span);
        set.SeedTargets(span, scale.Strengths, anchor?.Certificate.Targets ?? []);
        var finest = Math.Min(backend.Tolerance, tolerance / 10);
        var accuracy = set.IsComplete || anchor is not null ? finest : Math.Max(finest, Rough);
        for (int round = 0, tightenings = 0; round < MaxRounds; round++)
        {
            if (span.Sensors != set.Sensors)
            {
                span = new SensorSpan(problem, set.Sensors);
                scale = EqualSpend.Find(span);
                if (scale.Ratio >= 1 && set.Restore())
                {
                    continue;
                }
            }

            var formulation = options.Form == LmiForm.Paper ? new PaperFormulation(span, scale) : Formulation.Reduced(span, scale, set.Targets);
            var repair = new Repair(span, scale, tolerance);
            if (Solve(formulation, accuracy) is not var (strengths, cut))
            {
                Offer(span, repair, scale.Ratio <= 1 ? scale.Strengths : null);
                return;
            }

            var (_, price) = cut.Cheapest(problem.Candidates, span.Sensors);
            lowerBound = Math.Max(lowerBound, cut.Cheapest(problem.Candidates, allowed).Cost);
            var gap = 1 - (lowerBound / repair.CostOf(strengths));
            var stopped = lastStatus is not (SdpStatus.Optimal or SdpStatus.Inaccurate) || round == MaxRounds - 1;
            var grown = !stopped && (set.UpdateTargets(span, strengths) | (gap > tolerance / 2 && set.UpdateSensors(cut, price, strengths, tolerance / 4)));
            if (grown || (accuracy > finest && !stopped))
            {
                accuracy = grown && !set.IsComplete && gap > 0.3 ? accuracy : Math.Min(accuracy, finest);
                continue;
            }

            Offer(span, repair, repair.Apply(strengths, cut, price, lowerBound));
            if (IsProven || lastStatus != SdpStatus.Optimal || ++tightenings > MaxTightenings)
            {
                return;
            }

            accuracy /= 10;
        }
    }

    /// <summary>The back end's strengths and cut, or null where its answer is of no use.</summary>
    private (double[] Strengths, Cut Cut)? Solve(Formulation formulation, double accuracy)
    {
        cancellation.ThrowIfCancellationRequested();
        var sdp = formulation.ToSdp();
        var request = new SdpRequest
        {
            Tolerance = accuracy,
            InteriorPoint = formulation.InteriorPoint,
            WarmStart = backend.UsesWarmStart ? formulation.WarmStart(start) : null,
            Progress = progress,
        };
        var solution = backend.Solve(sdp, request, cancellation);
        cancellation.ThrowIfCancellationRequested();
        (iterations, lastStatus) = (iterations + solution.Iterations, solution.Status);
        if (!IsUsable(sdp, solution))
        {
            return null;
        }

        var strengths = formulation.Strengths(solution.Point);
        anchor = new Anchor(Spread(formulation.Span, strengths), formulation.Certify(solution.Point), solution.Point.Hint);
        start = [(1, anchor)];
        var cut = anchor.Certificate.ToCut(problem);
        return (strengths, double.IsFinite(cut.Demand) ? cut : cut with { Demand = 0 });
    }

    private static bool IsUsable(SdpProblem sdp, SdpSolution solution) =>
        solution.Status is not (SdpStatus.PrimalInfeasible or SdpStatus.DualInfeasible)
        && solution.Point.Primal.Count == sdp.Cost.Count
        && Require.FirstUnusable(solution.Point.Primal.ToArray()) < 0
        && solution.Point.Dual.Count == sdp.Blocks.Count
        && solution.Point.Dual.Zip(sdp.Blocks).All(pair =>
            pair.First.RowCount == pair.Second.Size
            && pair.First.ColumnCount == (pair.Second.Kind == BlockKind.Linear ? 1 : pair.Second.Size)
            && Require.FirstUnusable(Dense.Of(pair.First).Values) < 0);

    private void Offer(SensorSpan span, Repair repair, double[]? strengths)
    {
        if (strengths is not null && repair.CostOf(strengths) is var cost && cost < bestCost)
        {
            (best, bestCost) = (Spread(span, strengths), cost);
        }
    }

    private double[] Spread(SensorSpan span, double[] strengths)
    {
        var all = new double[problem.Candidates.Count];
        for (var k = 0; k < strengths.Length; k++)
        {
            all[span.Sensors[k]] = strengths[k];
        }

        return all;
    }
}
