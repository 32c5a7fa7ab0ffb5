namespace Acuity.Pruning;

/// <summary>The paper's rule: drop the sensor of smallest precision and design again, until the bound is out of reach.</summary>
public sealed class SmallestPruning : IPruningStrategy
{
    /// <inheritdoc/>
    public PrunedDesign Prune(
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options = null,
        IProgress<PruningStep>? progress = null,
        CancellationToken cancellation = default) =>
        PruningRun.Run(Improve, problem, designer, options, progress, cancellation);

    internal static void Improve(PruningRun run)
    {
        string? refusal;
        do
        {
            run.Cancellation.ThrowIfCancellationRequested();
            refusal = TryDrop(run);
        }
        while (refusal is null);
        run.StopReason = refusal;
    }

    /// <summary>Null once the weakest unit has gone; otherwise why it cannot.</summary>
    private static string? TryDrop(PruningRun run)
    {
        var removable = run.Set.Except(run.Units.Kept).ToArray();
        run.Uncovered = [];
        if (removable.Length == 0)
        {
            return $"No {run.Noun} is left that may be removed.";
        }

        var weakest = removable.MinBy(unit => run.Units.Sensors(unit).Sum(sensor => run.Design.Precisions[sensor]));
        int[] rest = [.. run.Set.Where(unit => unit != weakest)];
        if (!run.Covers(rest))
        {
            run.Uncovered = Diagnosis.Uncovered(run.Whitened, run.Whitened.Given(run.CapsOn(rest)));
            var states = Diagnosis.Names(run.Problem.Prior, run.Uncovered);
            return $"Without {run.Name(weakest)} the bound is out of reach: it would leave {states} uncovered.";
        }

        var design = run.Solve(rest);
        return run.Offer(design) ? null
            : design.MeetsBound
                ? Invariant($"Without {run.Name(weakest)} the cost would be {design.Cost:G6}, above the ceiling of {run.Ceiling:G6}.")
            : $"Without {run.Name(weakest)} the bound is still within reach, but the back end found no checked design.";
    }
}
