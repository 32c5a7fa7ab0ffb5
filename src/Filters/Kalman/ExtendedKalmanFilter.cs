namespace Acuity.Filters;

/// <summary>
/// The extended Kalman filter, in square-root form. It linearises each step about the forecast mean, by the model's Jacobians or else by
/// finite differences. It uses no randomness.
/// </summary>
public sealed class ExtendedKalmanFilter : IFilter
{
    /// <inheritdoc/>
    public Forecast Forecast(StateSpaceModel model, StateEstimate estimate, int steps, Random random)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(estimate);
        var size = model.Dynamics.StateSize;
        var devices = model.Devices.DeviceCount;
        var start = Window.Latest(estimate, size);
        var propagation = new Propagation(model, estimate.Step, steps, new WindowOptions());
        Require.Cells(size + ((long)devices * steps), propagation.PointSize, "steps");

        var linearization = new Linearization(model);
        var mean = start.Mean.ToArray();
        var factor = start.Factor.ColumnCount > size ? Qr.CompressColumns(Dense.Of(start.Factor)) : Dense.Of(start.Factor);
        var noiseRoots = Lists.Of(steps, propagation.NoiseRoot);
        var readings = new Dense(devices * steps, factor.Columns + noiseRoots.Sum(root => root.Columns));
        var expected = new double[readings.Rows];
        for (var k = 0; k < steps; k++)
        {
            var next = linearization.Step(estimate.Step + k, mean, factor, noiseRoots[k]);
            mean = next.Mean;
            factor = next.Factor;
            var read = linearization.Read(estimate.Step + k + 1, mean, factor);
            read.Mean.CopyTo(expected, k * devices);
            read.Factor.CopyTo(readings.Block(k * devices, 0, devices, factor.Columns));
        }

        var prior = new JointPrior(factor.ToMatrix(), readings.ToMatrix(), steps);
        var forecast = new Forecast(Vector<double>.Build.Dense(mean), Vector<double>.Build.Dense(expected), prior);
        return Window.Described(forecast, model, estimate.Step + steps, kept: 1);
    }

    /// <inheritdoc/>
    public StateEstimate Analyze(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions, Random random) =>
        new Analysis(forecast, readings, precisions).ToEstimate();
}
