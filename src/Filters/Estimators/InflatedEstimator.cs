namespace Acuity.Filters;

/// <summary>Multiplies another estimator's anomalies by a factor, and so its covariances by the square.</summary>
/// <param name="inner">The estimator to decorate.</param>
/// <param name="inflation">The factor, usually a little above 1.</param>
public sealed class InflatedEstimator(ICovarianceEstimator inner, double inflation) : ICovarianceEstimator
{
    private readonly ICovarianceEstimator inner = Require.NotNull(inner);
    private readonly double inflation = Require.Positive(inflation, "inflation");

    /// <inheritdoc/>
    public Forecast Estimate(Ensemble ensemble)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        var forecast = inner.Estimate(ensemble);
        var prior = Inflate(forecast.Prior);
        return forecast with
        {
            Prior = prior,
            Anomalies = ReferenceEquals(forecast.Anomalies, forecast.Prior) ? prior : Inflate(forecast.Anomalies),
        };
    }

    private JointPrior Inflate(JointPrior prior) => prior.WithFactors(inflation * prior.StateFactor, inflation * prior.MeasurementFactor);
}
