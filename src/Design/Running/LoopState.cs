namespace Acuity.Design;

/// <summary>All that a loop remembers. It is replaced whole once a step has succeeded, so a step that fails changes nothing.</summary>
/// <param name="Cycles">The number of windows that have been assimilated.</param>
/// <param name="Estimate">The estimate after them; null for a loop without a model that has assimilated nothing yet.</param>
internal sealed record LoopState(int Cycles, StateEstimate? Estimate)
{
    /// <summary>The precisions of the last window, from which the next design starts.</summary>
    public IReadOnlyList<double>? LastPrecisions { get; init; }

    public InnovationWatch Innovations { get; init; }

    /// <summary>The window that is planned and not yet assimilated.</summary>
    public WindowPlan? Pending { get; init; }

    /// <summary>The sensors that have dropped out of that window.</summary>
    public int[] Unavailable { get; init; } = [];
}
