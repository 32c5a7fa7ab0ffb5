namespace Acuity.Models;

/// <summary>Ready-made measurement models.</summary>
public static class Devices
{
    /// <summary>One device for each state, which reads it as it is.</summary>
    public static IMeasurementModel Identity(int size) => new DelegateDevices(size, (_, state, readings) => state.CopyTo(readings))
    {
        Matrix = Matrix<double>.Build.DiagonalIdentity(size),
    };

    /// <summary>One device for each state, which reads 1/(1 + e⁻ˣ), and so saturates.</summary>
    public static IMeasurementModel Sigmoid(int size) => new DelegateDevices(size, (_, state, readings) =>
    {
        for (var i = 0; i < readings.Length; i++)
        {
            readings[i] = 1 / (1 + Math.Exp(-state[i]));
        }
    });

    /// <summary>y = H x.</summary>
    public static IMeasurementModel Linear(Matrix<double> sensorMatrix) => Linear(sensorMatrix, null);

    /// <summary>Range in km, then azimuth and elevation in radians, of an <see cref="Dynamics.Orbit"/> from each station in turn.</summary>
    /// <param name="stations">The stations, on a spherical Earth whose prime meridian lies on the x axis at step 0.</param>
    /// <param name="secondsPerStep">The length of one step of the model, by which the Earth turns.</param>
    public static IMeasurementModel Tracking(IReadOnlyList<GroundStation> stations, double secondsPerStep) =>
        Tracking(stations, secondsPerStep, Models.Tracking.NoHorizon);

    /// <summary>The same from stations that cannot see through the Earth.</summary>
    /// <param name="stations">The stations.</param>
    /// <param name="secondsPerStep">The length of one step of the model.</param>
    /// <param name="horizon">The lowest elevation at which a station reads anything, in degrees.</param>
    public static IMeasurementModel Tracking(IReadOnlyList<GroundStation> stations, double secondsPerStep, double horizon) =>
        new Tracking(Require.NotNull(stations), secondsPerStep, horizon);

    /// <summary>Devices from a lambda that maps a state to their readings.</summary>
    public static IMeasurementModel From(int count, Func<double[], double[]> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return From(count, (_, state) => measure(state));
    }

    /// <summary>Devices from a lambda that maps the step and the state to their readings.</summary>
    /// <param name="count">The number of devices.</param>
    /// <param name="measure">h(k, x). It is called from several threads at once.</param>
    /// <param name="angles">The indices of the devices that read angles, in radians.</param>
    public static IMeasurementModel From(int count, Func<int, double[], double[]> measure, IReadOnlyList<int>? angles = null)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return new DelegateDevices(count, (step, state, readings) => Lambdas.Deliver(measure(step, [.. state]), readings))
        {
            Angles = Lambdas.Indices(angles, count),
        };
    }

    internal static IMeasurementModel Linear(Matrix<double> sensorMatrix, IReadOnlyList<string>? names)
    {
        var map = new RowMajor(Require.Finite(sensorMatrix, "sensorMatrix"));
        return new DelegateDevices(sensorMatrix.RowCount, (_, state, readings) => map.Apply(state, readings))
        {
            Matrix = sensorMatrix.Clone(),
            Names = Require.Names(names, sensorMatrix.RowCount, "sensors"),
        };
    }
}
