namespace Acuity.Models;

/// <summary>
/// A linear model as engineers write it: x′ = F x + B u + w and y = H x, with names. With a <see cref="TimeStep"/> it is
/// dx/dt = A x + B u + w instead, and is discretised exactly, with u held over each step.
/// </summary>
/// <param name="stateMatrix">F or, in continuous time, A.</param>
/// <param name="sensorMatrix">H: one row a sensor.</param>
public sealed class LinearModel(Matrix<double> stateMatrix, Matrix<double> sensorMatrix)
{
    private readonly Matrix<double> stateMatrix = Require.NotNull(stateMatrix);
    private readonly Matrix<double> sensorMatrix = Require.NotNull(sensorMatrix);

    /// <summary>The length of a step of a model in continuous time, in the unit of time of A. Default: null, for a discrete one.</summary>
    public double? TimeStep { get; init; }

    /// <summary>The covariance of w or, in continuous time, its spectral density. Default: none.</summary>
    public Matrix<double>? ProcessNoise { get; init; }

    /// <summary>B: one column an input. Default: none.</summary>
    public Matrix<double>? InputMatrix { get; init; }

    /// <summary>A name for each state. Default: s1, s2 and so on.</summary>
    public IReadOnlyList<string>? States { get; init; }

    /// <summary>A name for each sensor. Default: m1, m2 and so on.</summary>
    public IReadOnlyList<string>? Sensors { get; init; }

    /// <summary>A name for each input. Default: u1, u2 and so on.</summary>
    public IReadOnlyList<string>? Inputs { get; init; }

    /// <summary>The model for a scenario.</summary>
    /// <exception cref="InputException">The matrices or the names do not fit together.</exception>
    public StateSpaceModel ToModel()
    {
        var size = stateMatrix.RowCount;
        Require.Shape(sensorMatrix, sensorMatrix.RowCount, size, "sensorMatrix");
        Require.That(InputMatrix is not null || Inputs is null, "inputs", $"names the columns of an inputMatrix, but there is none");
        var inputMatrix = InputMatrix is null ? null : Require.Shape(InputMatrix, size, InputMatrix.ColumnCount, "inputMatrix").Clone();
        var step = TimeStep is { } time
            ? Discretization.Of(stateMatrix, ProcessNoise, inputMatrix, time)
            : new DiscreteStep(stateMatrix, ProcessNoise, inputMatrix);
        var dynamics = new LinearDynamics(step.Transition, step.ProcessNoise)
        {
            Names = Require.Names(States, size, "states"),
            Inputs = step.InputMatrix is null ? null : new KnownInputs(step.InputMatrix, InputNames(step.InputMatrix.ColumnCount)),
        };
        return new StateSpaceModel(dynamics, Devices.Linear(sensorMatrix, Sensors));
    }

    /// <summary>Inputs and readings are columns of one table, so they cannot share a name.</summary>
    private string[] InputNames(int count)
    {
        var names = Require.Names(Inputs, count, "inputs") ?? Lists.Of(count, input => Invariant($"u{input + 1}"));
        var sensors = Sensors ?? Lists.Of(sensorMatrix.RowCount, sensor => Invariant($"m{sensor + 1}"));
        var shared = names.Intersect(sensors).FirstOrDefault();
        Require.That(shared is null, "inputs", $"has the name {Wording.Quote(shared)}, which is also that of a sensor");
        return names;
    }
}
