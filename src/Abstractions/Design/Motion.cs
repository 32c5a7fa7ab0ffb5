namespace Acuity.Abstractions;

/// <summary>What a standing network's prior stands for: states that move on, and a filter that follows them for good.</summary>
/// <param name="Linear">The model, where it is linear. Its error is then that of the Riccati equation.</param>
/// <param name="Filtered">The model with its filter. Null where only matrices were given.</param>
internal sealed record Motion(LinearMotion? Linear, FilteredModel? Filtered)
{
    /// <summary>The twin runs that tell the error where the model is not linear.</summary>
    public TwinRuns Runs { get; init; } = new(TwinPurpose.Checking, 0, -1);

    /// <summary>Ends those runs with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Abandon { get; init; }
}

/// <summary>What some twin runs are for. Runs of different purposes never share their random numbers.</summary>
internal enum TwinPurpose
{
    /// <summary>Very short runs, along which the worth of each sensor is worked out.</summary>
    Tuning,

    /// <summary>Short runs, on which designs are compared.</summary>
    Choosing,

    /// <summary>Long runs, on which a design is judged.</summary>
    Checking,
}

/// <summary>Names a set of twin runs, which are the same whenever they are made.</summary>
internal sealed record TwinRuns(TwinPurpose Purpose, int Seed, int Series);

/// <summary>x′ = F x + w.</summary>
/// <param name="Transition">F.</param>
/// <param name="ProcessNoise">The covariance of w.</param>
/// <param name="NoiseRoot">A root of that.</param>
internal sealed record LinearMotion(Matrix<double> Transition, Matrix<double> ProcessNoise, Matrix<double> NoiseRoot);

/// <summary>A model, its first estimate, its filter, and the number of steps between two analyses.</summary>
internal sealed record FilteredModel(StateSpaceModel Model, StateEstimate Start, IFilter Filter, int Steps);

/// <summary>Dynamics or devices that may know themselves to be one fixed matrix.</summary>
internal interface IMaybeLinear
{
    Matrix<double>? Matrix { get; }
}
