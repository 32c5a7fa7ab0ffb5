namespace Acuity.Abstractions;

/// <summary>Dynamics or devices that may know themselves to be one fixed matrix. The noise of such dynamics is additive.</summary>
internal interface IMaybeLinear
{
    Matrix<double>? Matrix { get; }

    KnownInputs? Inputs => null;
}

/// <summary>The B of x′ = F x + B u, with a name for each of its columns.</summary>
internal sealed record KnownInputs(Matrix<double> Matrix, IReadOnlyList<string> Names);

/// <summary>The matrices of a model whose dynamics and devices are both linear.</summary>
internal sealed record LinearMatrices(Matrix<double> Transition, Matrix<double> SensorMatrix, KnownInputs? Inputs)
{
    /// <summary>Null for any other model.</summary>
    public static LinearMatrices? Of(StateSpaceModel model) =>
        model is (IMaybeLinear { Matrix: { } transition } dynamics, IMaybeLinear { Matrix: { } sensorMatrix })
            ? new(transition, sensorMatrix, dynamics.Inputs)
            : null;

    public static IReadOnlyList<string> InputsOf(StateSpaceModel model) => (model.Dynamics as IMaybeLinear)?.Inputs?.Names ?? [];
}
