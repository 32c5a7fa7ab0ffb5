namespace Acuity.Pruning;

/// <summary>
/// A local search from two starts: where <see cref="SmallestPruning"/> ends, so that it is never worse, and where reweighted l1
/// leads. It removes the sensor that is missed least, then swaps sensors until the rest cover the bound. Its effort is counted
/// in operations, not seconds, so that the result does not depend on the machine's speed.
/// </summary>
public sealed class SearchPruning : IPruningStrategy
{
    // Of the covering sets of one size, this many of the most promising are designed for.
    private const int SetsDesigned = 6;

    /// <inheritdoc/>
    public PrunedDesign Prune(
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options = null,
        IProgress<PruningStep>? progress = null,
        CancellationToken cancellation = default) => PruningRun.Run(Improve, problem, designer, options, progress, cancellation);

    internal static void Improve(PruningRun run)
    {
        var (pool, second) = (CandidatePool.Choose(run), run.Branch());
        Descend(run, pool);
        if (run.Set.Length > run.LowerBound)
        {
            Reweighting.Improve(second, pool);
            Descend(second, pool);
            run.Merge(second);
        }

        SmallestPruning.Improve(run);
        var verdict = run.Set.Length <= run.LowerBound ? $"No fewer {run.Noun}s can meet the bound." : "The search found no smaller set.";
        run.StopReason = $"{verdict} {run.StopReason}";
    }

    private static void Descend(PruningRun run, int[] pool)
    {
        SmallestPruning.Improve(run);
        var walk = new SwapWalk(run, pool);
        var hasShrunk = true;
        while (hasShrunk && run.Set.Length > run.LowerBound)
        {
            hasShrunk = TrySize(run, walk, run.Set.Length - 1);
        }

        // Another set of the final size may well be cheaper.
        if (run.Set.Length > run.Units.Kept.Length)
        {
            TrySize(run, walk, run.Set.Length);
        }
    }

    private static bool TrySize(PruningRun run, SwapWalk walk, int size)
    {
        var limited = double.IsFinite(run.Ceiling) || size == run.Set.Length;
        var designs = walk.CoveringSets(size, thorough: limited).Take(limited ? 2 * SetsDesigned : SetsDesigned).Select(run.Solve);
        return designs.Where(design => design.MeetsBound).MinBy(design => design.Cost) is { } cheapest && run.Offer(cheapest);
    }
}
