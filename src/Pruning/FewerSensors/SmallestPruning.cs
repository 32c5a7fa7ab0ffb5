namespace Acuity.Pruning;

/// <summary>
/// The rule that Das and Bhattacharya describe: drop the sensor of least precision and design again, until the bound is out of reach.
/// </summary>
public sealed class SmallestPruning : IPruningStrategy
{
    /// <inheritdoc/>
    public PrunedDesign Prune(
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options = null,
        IProgress<PruningStep>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Require.That(
            !problem.Sites.HasRules, "sites", $"the paper's rule only drops sensors, and cannot obey a spacing or a group. Use search");
        using var context = new SolveContext(null, keepsBest: true, cancellation);
        return Pruner.Run(Improve, problem, designer, options, progress, context);
    }

    internal static void Improve(PruningRun run)
    {
        string? refusal;
        do
        {
            run.Context.ThrowIfStopped();
            refusal = TryDrop(run);
        }
        while (refusal is null);
        run.StopReason = refusal;
    }

    /// <summary>Null once the weakest site has gone; otherwise why it cannot.</summary>
    private static string? TryDrop(PruningRun run)
    {
        run.Uncovered = [];
        if (run.Set.Length == 0)
        {
            return $"No {run.Noun} is left that may be removed.";
        }

        var weakest = run.Set.MinBy(run.PrecisionAt);
        var rest = Array.FindAll(run.Set, site => site != weakest);
        var network = run.Choose(rest).Network;
        if (!network.MeetsBound)
        {
            run.Uncovered = network.Uncovered();
            var targets = Wording.List(run.Uncovered.Select(run.Problem.TargetName));
            return $"Without {run.Name(weakest)} the bound is out of reach: it would leave {targets} uncovered.";
        }

        var design = run.Solve(rest);
        if (run.Offer(rest, design))
        {
            return null;
        }

        return design.MeetsBound
            ? Invariant($"Without {run.Name(weakest)} the cost would be {design.Cost:G6}, above the ceiling of {run.Ceiling:G6}.")
            : $"Without {run.Name(weakest)} the bound is still within reach, but the back end found no checked design.";
    }
}
