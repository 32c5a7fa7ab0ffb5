namespace Acuity.Pruning.Exact;

/// <summary>Wraps a solver whose native library may not load. Where it does not, this one proves nothing, and keeps a warning.</summary>
internal sealed class OptionalSolver(IChoiceSolver solver) : IChoiceSolver
{
    /// <summary>What to tell the user, once the solver has been called for and did not load.</summary>
    public string? Warning { get; private set; }

    public ChoiceAnswer Cheapest(IReadOnlyList<long> prices, IReadOnlyList<ChoiceRule> rules, double effort, CancellationToken cancellation)
    {
        // The whole effort counts as spent, so that the proof ends.
        var nothing = new ChoiceAnswer(null, IsProven: false, effort);
        if (Warning is not null)
        {
            return nothing;
        }

        try
        {
            return solver.Cheapest(prices, rules, effort, cancellation);
        }
        catch (Exception fault) when (fault is DllNotFoundException or TypeInitializationException or BadImageFormatException
            or EntryPointNotFoundException or FileNotFoundException)
        {
            Warning = "OR-Tools does not load here, so no proof is tried, and the answer is that of the search.";
            return nothing;
        }
    }
}
