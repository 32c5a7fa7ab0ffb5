namespace Acuity.Filters;

/// <summary>Settings of a <see cref="Window"/>.</summary>
public sealed record WindowOptions
{
    /// <summary>Whether the forecast holds the states of all steps in turn, so that the analysis smooths them. Default: false.</summary>
    public bool Stacked { get; init; }

    /// <summary>Whether the last step's readings are centred on h(mean), as in the paper, not on the mean of h. Default: false.</summary>
    public bool CenterOnMeanState { get; init; }

    /// <summary>The most threads that propagate members. The result does not depend on it. Default: one for each processor.</summary>
    public int MaxThreads
    {
        get;
        init => field = Require.Between(value, 1, int.MaxValue, nameof(MaxThreads));
    } = Environment.ProcessorCount;
}
