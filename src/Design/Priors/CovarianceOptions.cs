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
}
