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
        var solver = new OptionalSolver(new OrToolsSolver());
        var search = new SearchPruning(new SearchOptions { Solver = solver, ProofTimeLimit = settings.TimeLimit });
        var pruned = search.Prune(problem, designer, options, progress, cancellation);
        return solver.Warning is null ? pruned : pruned with { Warning = $"{solver.Warning} {pruned.Warning}".TrimEnd() };
    }
}
