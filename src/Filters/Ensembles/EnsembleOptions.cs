namespace Acuity.Filters;

/// <summary>Settings of an <see cref="EnsembleFilter"/>.</summary>
public sealed class EnsembleOptions : ICheckedOptions
{
    /// <summary>
    /// The number of members, at least 2. Default: 2qn + 1 for q steps and n states, as in the paper, but at most 41 for a localised LETKF.
    /// </summary>
    public int? Members { get; set; }

    /// <summary>The covariance estimator, which may be inflated or localised. Default: a <see cref="SampleEstimator"/>.</summary>
    public ICovarianceEstimator Estimator { get; set; } = new SampleEstimator();

    /// <summary>
    /// The half-width of a Gaspari-Cohn taper, in the units of the model's <see cref="StateSpaceModel.StateCoordinates"/>. The LETKF tapers
    /// the precisions of each state's own analysis, and any other filter the covariances. Default: null, for none.
    /// </summary>
    public double? Localization { get; set; }

    /// <summary>A factor on the anomalies after each analysis. Default: 1.</summary>
    public double PosteriorInflation { get; set; } = 1;

    /// <summary>
    /// Whether to mix the members after each analysis, by a random rotation that keeps mean and covariance. Default: false.
    /// </summary>
    public bool Rotate { get; set; }

    /// <summary>The settings of the window. Default: its own defaults.</summary>
    public WindowOptions Window { get; set; } = new();

    void ICheckedOptions.Check()
    {
        Require.Between(Members ?? 2, 2, Limits.Members, "members");
        Require.Positive(Localization ?? 1, "localization");
        Require.Positive(PosteriorInflation, "posteriorInflation");
    }
}
