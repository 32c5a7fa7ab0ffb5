namespace Acuity.Filters;

/// <summary>Tapers another estimator's covariances with distance, which removes the chance correlations of a small ensemble.</summary>
public sealed class LocalizedEstimator : ICovarianceEstimator
{
    private readonly ICovarianceEstimator inner;

    // Rows of a root of the taper, for the states and then the devices.
    private readonly Dense root;
    private readonly int stateCount;

    /// <summary>Creates the decorator, with the taper of Gaspari and Cohn (1999) over straight-line distances.</summary>
    /// <param name="inner">The estimator to decorate.</param>
    /// <param name="statePositions">One row a state, with up to three coordinates.</param>
    /// <param name="devicePositions">One row a device, in the same coordinates.</param>
    /// <param name="halfWidth">The taper is 5/24 at this distance, and 0 from twice it.</param>
    public LocalizedEstimator(ICovarianceEstimator inner, Matrix<double> statePositions, Matrix<double> devicePositions, double halfWidth)
    {
        ArgumentNullException.ThrowIfNull(inner);
        ArgumentNullException.ThrowIfNull(devicePositions);
        Require.Positive(halfWidth, "localization");
        Require.Between(Require.Finite(statePositions, "state positions").ColumnCount, 1, 3, "the number of coordinates");
        Require.Shape(devicePositions, devicePositions.RowCount, statePositions.ColumnCount, "device positions");
        var places = statePositions.Stack(devicePositions).EnumerateRows().ToArray();
        Require.Cells(places.Length, places.Length, "localization");
        double Taper(int first, int second) => GaspariCohn((places[first] - places[second]).L2Norm() / halfWidth);
        var taper = Matrix<double>.Build.Dense(places.Length, places.Length, Taper);
        this.inner = inner;
        root = CovarianceRoot.Of(taper, "localization");
        stateCount = statePositions.RowCount;
    }

    /// <summary>Positions on a circle, one apart along it. Chords keep the taper semidefinite, which arcs would not.</summary>
    public static Matrix<double> Ring(int size) =>
        Matrix<double>.Build.Dense(size, 2, (i, axis) => size / Math.Tau * Math.Cos((Math.Tau * i / size) - (axis * Math.PI / 2)));

    /// <inheritdoc/>
    public Forecast Estimate(Ensemble ensemble)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        var forecast = inner.Estimate(ensemble);
        var prior = forecast.Prior;
        Require.Size(root.Rows - stateCount, prior.DeviceCount, "device positions", "rows");
        Require.That(
            prior.StateCount % stateCount == 0, "state positions", $"has {stateCount} rows, but there are {prior.StateCount} states");
        Require.Cells(prior.StateCount + prior.SensorCount, prior.StateCount + prior.SensorCount, "localization");

        // Tapering the covariance and factoring it again is cheaper than modulating every member by every mode of the taper.
        var rows = Enumerable.Range(0, prior.StateCount).Select(state => state % stateCount)
            .Concat(Enumerable.Range(0, prior.SensorCount).Select(sensor => stateCount + (sensor % prior.DeviceCount)));
        var joint = Product.Outer(Dense.Of(prior.StateFactor).Over(Dense.Of(prior.MeasurementFactor)));
        Vectors.Multiply(Product.Gram(root.Transpose().PickColumns([.. rows])).Values, joint.Values);
        var factor = CovarianceRoot.Of(joint.ToMatrix(), "localization");
        return forecast with
        {
            Prior = prior.WithFactors(factor.RowRange(0, prior.StateCount).ToMatrix(), factor.RowsFrom(prior.StateCount).ToMatrix()),
            Anomalies = forecast.Anomalies,
        };
    }

    internal static double GaspariCohn(double r) => r switch
    {
        <= 1 => 1 + (r * r * ((-5.0 / 3) + (r * ((5.0 / 8) + (r * (0.5 - (r / 4))))))),
        < 2 => 4 - (2 / (3 * r)) + (r * (-5 + (r * ((5.0 / 3) + (r * ((5.0 / 8) + (r * (-0.5 + (r / 12))))))))),
        _ => 0,
    };
}
