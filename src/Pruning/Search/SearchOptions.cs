namespace Acuity.Pruning;

/// <summary>Settings of the search behind <see cref="SearchPruning"/> and <see cref="NetworkDesigner"/>.</summary>
public sealed record SearchOptions
{
    /// <summary>Seeds the search's random moves. Default: 0.</summary>
    public int Seed { get; init; }

    /// <summary>A factor on the search's length. That is counted in operations, so no machine changes a result. Default: 1.</summary>
    public double Effort { get; init => field = Require.Positive(value, nameof(Effort)); } = 1;

    /// <summary>The time after which the search ends with the best that it has found. Default: none.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The solver that proves a choice best, or finds a better one. Default: none, and little is proven.</summary>
    public IChoiceSolver? Solver { get; init; }

    /// <summary>The time after which a proof is given up. Default: none, and a proof gets a few seconds' worth of operations.</summary>
    public TimeSpan? ProofTimeLimit { get; init; }

    /// <summary>Ends a proof that has no time limit of its own. Unlike such a limit, it does not lift the limit on operations.</summary>
    internal TimeSpan? ProofCutOff { get; init; }

    /// <summary>The lower bounds that are worked out for a price that is not proven least.</summary>
    internal LowerBounds LowerBounds { get; init; } = LowerBounds.All;

    /// <summary>A choice for another count or budget, from which the search for the best accuracy starts.</summary>
    internal SensorDesign? Start { get; init; }

    /// <summary>For a window of a loop: whether to seek, among the cheapest purchases, the one that leaves the least variance.</summary>
    internal bool BreaksTies { get; init; }

    /// <summary>Told of each better choice. Default: nobody.</summary>
    public IProgress<SearchProgress>? Progress { get; init; }
}

/// <summary>Which lower bounds are worked out. Each level includes those before it.</summary>
internal enum LowerBounds
{
    /// <summary>For a resample, whose lower bound nobody reads, and for an error model under which none holds.</summary>
    None,

    /// <summary>The plain relaxation.</summary>
    Plain,

    /// <summary>The relaxation of the shared part too. Calibration buys several times, so it stops here.</summary>
    Quick,

    /// <summary>The first steps of a proof too.</summary>
    All,
}

/// <summary>The best choice so far.</summary>
/// <param name="Sites">The number of sites in it.</param>
/// <param name="Price">Its price, or its count where nothing has a price.</param>
/// <param name="Ratio">Its posterior over the bound.</param>
public readonly record struct SearchProgress(int Sites, double Price, double Ratio);
