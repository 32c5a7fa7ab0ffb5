namespace Acuity.Filters;

/// <summary>The sample mean and covariance of random members.</summary>
public sealed class SampleEstimator : ICovarianceEstimator
{
    /// <inheritdoc/>
    public Forecast Estimate(Ensemble ensemble)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        var members = Require.Between(ensemble.States.ColumnCount, 2, Limits.Members, "members");
        var (stateMean, states) = Centre(ensemble.States);
        var (measurementMean, measurements) = Centre(ensemble.Measurements);
        return new Forecast(stateMean, measurementMean, new JointPrior(states, measurements, ensemble.Steps) { SampleCount = members });
    }

    private static (Vector<double> Mean, Matrix<double> Factor) Centre(Matrix<double> points)
    {
        var samples = Dense.Of(points).Transpose();
        return (Vector<double>.Build.Dense(Anomalies.Centre(samples)), samples.Transpose().ToMatrix());
    }
}
