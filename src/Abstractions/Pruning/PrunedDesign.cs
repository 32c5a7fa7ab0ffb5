namespace Acuity.Abstractions;

/// <summary>One point of the trade between count and cost.</summary>
/// <param name="Count">The number of sensors, or devices, after this step.</param>
/// <param name="Cost">The least cost with them.</param>
/// <param name="Dropped">The indices of the sensors that went in this step.</param>
/// <param name="Added">The indices of the sensors that came in exchange.</param>
public sealed record PruningStep(int Count, double Cost, IReadOnlyList<int> Dropped, IReadOnlyList<int> Added);

/// <summary>The outcome of pruning.</summary>
public sealed record PrunedDesign
{
    /// <summary>The cheapest checked design on the sensors kept, or the verdict on a problem that has no design.</summary>
    public required SensorDesign Design { get; init; }

    /// <summary>The steps, from the unpruned design to this one. Empty without a design.</summary>
    public required IReadOnlyList<PruningStep> History { get; init; }

    /// <summary>Why no more was removed, in a user's terms.</summary>
    public required string StopReason { get; init; }

    /// <summary>The indices of the states that the last refused removal would have left outside the bound, worst first.</summary>
    public IReadOnlyList<int> Uncovered { get; init; } = [];

    /// <summary>No fewer sensors, or devices, than this can meet the bound within the constraints.</summary>
    public int LowerBound { get; init; }

    /// <summary>A warning where the remaining sensors must be implausibly precise; otherwise null.</summary>
    public string? Warning { get; init; }

    /// <summary>The number of sensors, or devices, kept.</summary>
    public int Count => History.Count > 0 ? History[^1].Count : 0;

    /// <summary>Whether the count is proven to be the least.</summary>
    public bool ProvenFewest => Design.MeetsBound && LowerBound >= Count;
}
