namespace Acuity;

/// <summary>A design, with how it came about and what it is worth on new data.</summary>
internal sealed record Decision(SensorDesign Design)
{
    public PrunedDesign? Pruned { get; init; }

    public Validation? Validation { get; init; }

    public Calibration? Calibration { get; init; }

    /// <summary>The error in each period, where there is a history and that was measured.</summary>
    public ErrorThroughTime? ThroughTime { get; init; }

    /// <summary>For a standing network: its error on fresh twin runs, if any were made.</summary>
    public MeasuredRatio? Measured { get; init; }

    /// <summary>Whether the filter lost track in those runs, or in those of an earlier design for the same question.</summary>
    public bool HasLostTrack { get; init; }

    /// <summary>The problem on those runs.</summary>
    public DesignProblem? CheckedOn { get; init; }

    /// <summary>For a field whose stations were left out: the factor on the promised variance within which most places stay.</summary>
    public double? SafetyFactor { get; init; }

    public Convergence Convergence { get; init; } = new();

    /// <summary>This decision with its design replaced wherever it stands.</summary>
    public Decision With(SensorDesign design) => this with
    {
        Design = design,
        Pruned = Pruned is null ? null : Pruned with { Design = design },
        Calibration = Calibration is null ? null : Calibration with { Design = design },
    };
}
