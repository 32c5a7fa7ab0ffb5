namespace Acuity.Pruning;

/// <summary>The sensors' covariance C, split into each sensor's own variance δ and a factor of the shared rest, C − diag(δ).</summary>
internal sealed record SharedPart(Dense Factor, double[] OwnVariances)
{
    // A covariance with a pivot below this share of its variance is too near to singular to have own parts that are worth having.
    private const double LeastPivot = 1e-6;

    // The own parts are this share of the largest that would leave a covariance.
    private const double Share = 0.99;

    /// <summary>
    /// Each own part is the same multiple of what all other sensors would leave of that sensor's variance. A field's vague level is
    /// left out, which only makes the prior easier to meet a bound with. Null if the covariance is singular.
    /// </summary>
    public static SharedPart? Of(JointPrior prior)
    {
        var count = prior.SensorCount;
        var covariance = Whitening.Observe(prior).SensorsWithSensors(Lists.Indices(count));
        var root = covariance.Clone();
        if (!Cholesky.TryFactorClearly(root, LeastPivot))
        {
            return null;
        }

        var inverse = new Dense(count, count);
        Cholesky.Invert(root, new Dense(count, count), inverse);
        var deviations = Array.ConvertAll(inverse.Diagonal(), entry => 1 / Math.Sqrt(entry));
        var multiple = Share / Ratios.LargestEigenvalue(inverse.ScaleRows(deviations).ScaleColumns(sensor => deviations[sensor]));
        var own = Array.ConvertAll(deviations, deviation => multiple * deviation * deviation);
        for (var sensor = 0; sensor < count; sensor++)
        {
            covariance[sensor, sensor] -= own[sensor];
        }

        if (!Cholesky.TryFactor(covariance))
        {
            return null;
        }

        covariance.ClearUpper();
        return new SharedPart(covariance, own);
    }
}
