namespace Acuity.Filters;

/// <summary>A model's tangents at a mean: by its own Jacobians where it has them, and else by central differences.</summary>
internal sealed class Linearization(StateSpaceModel model)
{
    // A difference reaches this share of a standard deviation to either side, or this share of the value where that is more.
    private const double ShareOfTheDeviation = 1e-3;
    private const double ShareOfTheValue = 1e-9;

    private readonly ModelCalls calls = new(model, Environment.ProcessorCount);
    private readonly int size = model.Dynamics.StateSize;

    /// <summary>The next mean, and [F·G, W·L]: the factor G and the noise's root L, each carried through the step.</summary>
    public (double[] Mean, Dense Factor) Step(int step, double[] mean, Dense factor, Dense noiseRoot)
    {
        var dynamics = model.Dynamics;
        var own = Checked(dynamics.Jacobian(step, mean), size, "step", step);
        var isAdditive = dynamics is IBatchFunction or IMaybeLinear { Matrix: not null };
        double[] ofStates = own is null ? factor.SquaredRowNorms() : new double[size];
        double[] ofNoise = isAdditive ? new double[noiseRoot.Rows] : noiseRoot.SquaredRowNorms();
        void Propagate(Dense points, Dense result) => calls.Propagate(step, points.RowRange(0, size), points.RowsFrom(size), result);
        double[] point = [.. mean, .. new double[noiseRoot.Rows]];
        var (next, slopes) = Differences(Propagate, size, dynamics.Angles, point, [.. ofStates, .. ofNoise]);
        var carried = Product.Of(own ?? slopes.ColumnRange(0, size), factor);
        var noise = isAdditive ? noiseRoot : Product.Of(slopes.ColumnsFrom(size), noiseRoot);
        return (next, noiseRoot.Rows == 0 ? carried : carried.Beside(noise));
    }

    /// <summary>The readings of the mean, and H·G.</summary>
    public (double[] Mean, Dense Factor) Read(int step, double[] mean, Dense factor)
    {
        var devices = model.Devices;
        var own = Checked(devices.Jacobian(step, mean), devices.DeviceCount, "observe", step);
        var variances = own is null ? factor.SquaredRowNorms() : new double[size];
        void Measure(Dense points, Dense result) => calls.Measure(step, points, result);
        var (readings, slopes) = Differences(Measure, devices.DeviceCount, devices.Angles, mean, variances);
        return (readings, Product.Of(own ?? slopes, factor));
    }

    /// <summary>A function's value at a point, and its slope along each axis that has a variance.</summary>
    private static (double[] Value, Dense Slopes) Differences(
        Action<Dense, Dense> function, int outputs, IReadOnlyList<int> angles, double[] point, double[] variances)
    {
        var axes = Lists.Where(point.Length, axis => variances[axis] > 0);
        var points = new Dense(point.Length, 1 + (2 * axes.Length)).AddToColumns(1, point);
        foreach (var (k, axis) in axes.Index())
        {
            var reach = Math.Max(ShareOfTheDeviation * Math.Sqrt(variances[axis]), ShareOfTheValue * Math.Abs(point[axis]));
            points[axis, 1 + (2 * k)] += reach;
            points[axis, 2 + (2 * k)] -= reach;
        }

        var values = new Dense(outputs, points.Columns);
        function(points, values);
        Angles.Unwrap(values, angles);
        var slopes = new Dense(outputs, point.Length);
        foreach (var (k, axis) in axes.Index())
        {
            var width = points[axis, 1 + (2 * k)] - points[axis, 2 + (2 * k)];
            values.Column(1 + (2 * k)).CopyTo(slopes.Column(axis));
            Vectors.Add(-1, values.Column(2 + (2 * k)), slopes.Column(axis));
            Vectors.Scale(1 / width, slopes.Column(axis));
        }

        return (values.Column(0).ToArray(), slopes);
    }

    private Dense? Checked(Matrix<double>? jacobian, int rows, string function, int step) => jacobian is null
        ? null
        : Dense.Of(Require.Shape(jacobian, rows, size, Invariant($"model, the Jacobian of {function} at step {step}")));
}
