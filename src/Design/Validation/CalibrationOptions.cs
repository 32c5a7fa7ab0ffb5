namespace Acuity.Design;

/// <summary>Settings of calibration, and of the validation of a way of designing.</summary>
public sealed record CalibrationOptions
{
    /// <summary>The chance that the true error meets the bound, from 0.5 to 0.999. Default: 0.9.</summary>
    public double Confidence { get; init => field = Require.Between(value, 0.5, Limits.MostConfidence, "confidence"); } = 0.9;

    /// <summary>The number of resamples of the rows, on each of which the design is made again. Default: 60.</summary>
    public int Resamples { get; init => field = Require.Between(value, 5, 10_000, nameof(Resamples)); } = 60;

    /// <summary>For a history with times: how far ahead forward tests are to promise. Default: none, and the rows are resampled.</summary>
    public Horizon? Horizon { get; init; }

    /// <summary>Seeds the resamples, and the sensors' noise in forward tests. Default: 0.</summary>
    public int Seed { get; init; }

    /// <summary>A quicker way to the same kind of design, for the resamples, such as a search without its proof. Default: none.</summary>
    public Func<DesignProblem, SensorDesign>? Redesign { get; init; }
}
