namespace Acuity.Abstractions;

/// <summary>y(k) = h(k, x(k)): what each device would read without noise. It is called from several threads at once.</summary>
public interface IMeasurementModel
{
    /// <summary>The number of devices.</summary>
    int DeviceCount { get; }

    /// <summary>The indices of the devices that read angles, in radians. Default: none.</summary>
    IReadOnlyList<int> Angles => [];

    /// <summary>A name for each device. Default: none.</summary>
    IReadOnlyList<string>? Names => null;

    /// <summary>∂h/∂x, for the extended Kalman filter. Default: null, and finite differences are taken.</summary>
    Matrix<double>? Jacobian(int step, ReadOnlySpan<double> state) => null;

    /// <summary>Reads one state.</summary>
    /// <param name="step">k. The first reading is at step 1, after the first propagation.</param>
    /// <param name="state">x(k).</param>
    /// <param name="readings">Receives y(k).</param>
    void Measure(int step, ReadOnlySpan<double> state, Span<double> readings);
}

/// <summary>A system and the devices that could read it.</summary>
/// <param name="Dynamics">How the state moves.</param>
/// <param name="Devices">What can be read of it.</param>
public sealed record StateSpaceModel(IDynamicModel Dynamics, IMeasurementModel Devices)
{
    /// <summary>For a filter that localises: one row a state, with up to three coordinates. Default: none.</summary>
    public Matrix<double>? StateCoordinates { get; init; }

    /// <summary>The same for the devices, in the same coordinates.</summary>
    public Matrix<double>? DeviceCoordinates { get; init; }
}
