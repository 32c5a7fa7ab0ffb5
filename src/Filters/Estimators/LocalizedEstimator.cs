namespace Acuity.Filters;

/// <summary>Tapers another estimator's covariances with distance, which removes the chance correlations of a small ensemble.</summary>
public sealed class LocalizedEstimator : ICovarianceEstimator
{
    private readonly ICovarianceEstimator inner;
    private readonly CovarianceLocalization localization;

    /// <summary>Creates the decorator, with the taper of Gaspari and Cohn (1999) over straight-line distances.</summary>
    /// <param name="inner">The estimator to decorate.</param>
    /// <param name="statePositions">One row a state, with up to three coordinates.</param>
    /// <param name="devicePositions">One row a device, in the same coordinates.</param>
    /// <param name="halfWidth">The taper is 5/24 at this distance, and 0 from twice it.</param>
    public LocalizedEstimator(ICovarianceEstimator inner, Matrix<double> statePositions, Matrix<double> devicePositions, double halfWidth)
    {
        this.inner = Require.NotNull(inner);
        ArgumentNullException.ThrowIfNull(devicePositions);
        localization = new(statePositions, devicePositions, halfWidth);
    }

    /// <summary>Positions on a circle, one apart along it. Chords keep the taper semidefinite, which arcs would not.</summary>
    public static Matrix<double> Ring(int size) =>
        Matrix<double>.Build.Dense(size, 2, (i, axis) => size / Math.Tau * Math.Cos((Math.Tau * i / size) - (axis * Math.PI / 2)));

    /// <inheritdoc/>
    public Forecast Estimate(Ensemble ensemble)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        var forecast = inner.Estimate(ensemble);
        return forecast with { Prior = localization.Apply(forecast.Prior), Anomalies = forecast.Anomalies };
    }
}
