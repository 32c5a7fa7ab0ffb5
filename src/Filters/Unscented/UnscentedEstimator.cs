namespace Acuity.Filters;

/// <summary>The mean and covariance of the points of a <see cref="SigmaPointGenerator"/> with the same options.</summary>
/// <remarks>
/// With dᵢ point i minus point 0, w = 1/(2α²(nₐ + κ)) and δ = wΣdᵢ, the standard weights give the mean point₀ + δ and the
/// covariance wΣdᵢdᵢᵀ + (β − α²)δδᵀ. This form has no huge weights of opposite sign, so it survives α = 0.001.
/// </remarks>
/// <param name="options">α, β and κ, or null for the defaults.</param>
public sealed class UnscentedEstimator(UnscentedOptions? options = null) : ICovarianceEstimator
{
    // A square this little below 0 is 0.
    private const double Rounding = 1e-12;

    private readonly UnscentedOptions options = CheckedOptions.OrDefault(options);

    /// <inheritdoc/>
    public Forecast Estimate(Ensemble ensemble)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        var count = ensemble.States.ColumnCount;
        Require.That(count >= 3 && count % 2 == 1, "sigma points", $"must be 2n + 1 in number, but are {count}");
        var weight = 1 / (2 * options.SquaredReach(count / 2));

        // The δδᵀ term only stretches the dᵢ along their own mean, so a β below α² is a shrinking, not a subtraction.
        var squaredStretch = 1 + ((options.Beta - (options.Alpha * options.Alpha)) * weight * (count - 1));
        Require.That(
            squaredStretch > -Rounding,
            "beta",
            $"is too low for this alpha and kappa: the covariance could be indefinite. With beta and kappa at least 0 it never is");
        var stretch = Math.Sqrt(Math.Max(0, squaredStretch));
        var (stateMean, states) = Moments(Dense.Of(ensemble.States), weight, stretch);
        var (measurementMean, measurements) = Moments(Dense.Of(ensemble.Measurements), weight, stretch);
        return new Forecast(stateMean, measurementMean, new JointPrior(states, measurements, ensemble.Steps));
    }

    private static (Vector<double> Mean, Matrix<double> Factor) Moments(Dense points, double weight, double stretch)
    {
        var offsets = points.ColumnsFrom(1).Clone().AddToColumns(-1, points.Column(0));
        var sum = offsets.RowSums();
        var mean = points.Column(0).ToArray();
        Vectors.Add(weight, sum, mean);
        offsets.AddToColumns((stretch - 1) / offsets.Columns, sum).Scale(Math.Sqrt(weight));
        return (Vector<double>.Build.Dense(mean), offsets.ToMatrix());
    }
}
