namespace Acuity.Design;

/// <summary>The ways to estimate a covariance from rows that have gaps.</summary>
public enum GapRule
{
    /// <summary>The Gaussian maximum-likelihood estimate, which gives each gap what the other stations say of it.</summary>
    Likelihood,

    /// <summary>A gap counts as a zero anomaly. This keeps each variance right, but weakens correlations.</summary>
    Zero,
}

/// <summary>How a covariance is estimated from rows or members.</summary>
public sealed record CovarianceOptions
{
    /// <summary>What is done about gaps. Default: <see cref="GapRule.Likelihood"/>.</summary>
    public GapRule Gaps { get; init; }

    /// <summary>
    /// The weight w, from 0 to 1, in (1 − w)·S + w·diag(S); or null to estimate the best one. It helps where stations far outnumber
    /// rows. Default: 0.
    /// </summary>
    public double? Shrinkage { get; init => field = value is null ? null : Require.Between(value.Value, 0, 1, "shrinkage"); } = 0;

    /// <summary>
    /// Whether to shrink towards a kernel, by the likeliest weight, in place of <see cref="Shrinkage"/>. It helps a short history, and
    /// needs the stations' places, as in <see cref="Prior.FromStations"/>. Default: false.
    /// </summary>
    public bool TowardsKernel { get; init; }
}
