namespace Acuity.Design;

/// <summary>A design, with how it came about and what it is worth on new data.</summary>
internal sealed record Decision(SensorDesign Design)
{
    public PrunedDesign? Pruned { get; init; }

    public Validation? Validation { get; init; }

    public Calibration? Calibration { get; init; }

    /// <summary>The error in each period, where there is a history and that was measured.</summary>
    public ErrorThroughTime? ThroughTime { get; init; }

    /// <summary>Where the error is measured: the prior that stands for the very runs on which the design passed.</summary>
    public JointPrior? CheckedPrior { get; init; }

    /// <summary>See <see cref="DesignValidator.Advice"/>.</summary>
    public string? Advice { get; init; }

    /// <summary>See <see cref="DesignValidator.Expectation"/>.</summary>
    public string? Expectation { get; init; }

    /// <summary>For a field whose stations were left out: the factor on the promised variance within which most places stay.</summary>
    public double? SafetyFactor { get; init; }

    public Convergence Convergence { get; init; } = new();

    /// <summary>A problem as the design was checked on it.</summary>
    public DesignProblem AsChecked(DesignProblem problem) => CheckedPrior is null ? problem : problem with { Prior = CheckedPrior };

    /// <summary>This decision with its design replaced wherever it stands.</summary>
    public Decision With(SensorDesign design) => this with
    {
        Design = design,
        Pruned = Pruned is null ? null : Pruned with { Design = design },
        Calibration = Calibration is null ? null : Calibration with { Design = design },
    };
}
