using System.Diagnostics;

namespace Acuity.Pruning.Exact;

/// <summary>
/// Proves the fewest sensors. A 0/1 master problem proposes the smallest set that no cut rules out; the direct test accepts it
/// or yields more cuts. It starts from <see cref="SearchPruning"/>, and at its time limit returns that set with a true lower bound.
/// </summary>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class ExactPruning(ExactOptions? options = null) : IPruningStrategy
{
    private readonly ExactOptions settings = CheckedOptions.OrDefault(options);

    /// <inheritdoc/>
    public PrunedDesign Prune(
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options = null,
        IProgress<PruningStep>? progress = null,
        CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        return PruningRun.Run(
            run =>
            {
                SearchPruning.Improve(run);
                Prove(run, () => settings.TimeLimit - clock.Elapsed);
            },
            problem,
            designer,
            options,
            progress,
            cancellation);
    }

    /// <summary>Raises the lower bound, and lowers the count, until they meet or time runs out.</summary>
    internal static void Prove(PruningRun run, Func<TimeSpan> timeLeft)
    {
        var master = new Master(run.Units);
        var separator = new Separator(run, master, timeLeft);
        var (searched, size) = (run.Set.Length, run.LowerBound);
        var isSound = true;
        while (size < run.Set.Length && timeLeft() > TimeSpan.Zero)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var (set, isExhausted) = master.Propose(size, timeLeft(), run.Cancellation);
            if (isExhausted)
            {
                size++;
                run.LowerBound = isSound ? size : run.LowerBound;
            }
            else if (set is not null && !run.Covers(set))
            {
                separator.RuleOut(set);
            }
            else if (set is not null && run.Solve(set) is var design && !run.Offer(design))
            {
                // No subset is cheaper, so a set above the ceiling rules them all out. A failed solve proves nothing.
                isSound &= design.LowerBound > run.Ceiling;
                master.RequireOneOutside(set);
            }
        }

        run.Uncovered = run.Set.Length == searched ? run.Uncovered : [];
        run.StopReason = run.LowerBound >= run.Set.Length
            ? $"It is proven that no fewer {run.Noun}s can meet the bound"
                + (double.IsFinite(run.Ceiling) ? " within the ceiling on cost." : ".")
            : (isSound ? "The time limit was reached. " : "A smaller set could be neither designed for nor ruled out. ")
                + Invariant($"At least {run.LowerBound} {run.Noun}s are needed.");
    }
}
