namespace Acuity.Pruning;

/// <summary>
/// A local search that starts where <see cref="SmallestPruning"/> ends, so it is never worse. It removes the sensor that is
/// missed least, then swaps sensors until the rest cover the bound. Its effort is counted in operations, not seconds, so
/// that the result does not depend on the machine's speed.
/// </summary>
public sealed class SearchPruning : IPruningStrategy
{
    // Of the covering sets of one size, this many of the most promising are designed for.
    private const int SetsDesigned = 6;

    /// <inheritdoc/>
    public PrunedDesign Prune(
        DesignProblem problem, IDesigner designer, PruningOptions? options = null, IProgress<PruningStep>? progress = null, CancellationToken cancellation = default) =>
        PruningRun.Run(Improve, problem, designer, options, progress, cancellation);

    internal static void Improve(PruningRun run)
    {
        var unpruned = run.Set;
        SmallestPruning.Improve(run);
        var pool = CandidatePool.Choose(run, unpruned);
        var walk = new SwapWalk(run, pool);
        while (run.Set.Length > run.LowerBound && TrySize(run, walk, run.Set.Length - 1))
        {
        }

        // Another set of the final size may well be cheaper.
        if (run.Set.Length > run.Units.Kept.Length)
        {
            TrySize(run, walk, run.Set.Length);
        }

        var refusal = SmallestPruning.TryDrop(run);
        while (refusal is null)
        {
            refusal = SmallestPruning.TryDrop(run);
        }

        run.StopReason = (run.Set.Length <= run.LowerBound ? $"No fewer {run.Noun}s can meet the bound. " : "The search found no smaller set. ") + refusal;
    }

    private static bool TrySize(PruningRun run, SwapWalk walk, int size)
    {
        var limited = double.IsFinite(run.Ceiling) || size == run.Set.Length;
        var designs = walk.CoveringSets(size, thorough: limited).Take(limited ? 2 * SetsDesigned : SetsDesigned).Select(run.Solve);
        return designs.Where(design => design.MeetsBound).MinBy(design => design.Cost) is { } cheapest && run.Offer(cheapest);
    }
}
