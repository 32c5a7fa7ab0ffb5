namespace Acuity.Abstractions;

/// <summary>A solver for semidefinite programs. It knows nothing of sensors, and may be called from several threads at once.</summary>
public interface ISdpBackend
{
    /// <summary>The name shown in results, and the key of the service.</summary>
    string Name { get; }

    /// <summary>The error at which a solve ends unless the request says otherwise.</summary>
    double Tolerance { get; }

    /// <summary>Whether a warm start is worth its caller's effort. Default: true.</summary>
    bool UsesWarmStart => true;

    /// <summary>
    /// Gives a capability, such as <see cref="IVarianceBackend"/> or <see cref="ISteadyStateBackend"/>, or null. Default: this back end,
    /// if it implements that. A wrapper passes on those of the back end inside it.
    /// </summary>
    T? Capability<T>()
        where T : class => this as T;

    /// <summary>Solves a problem. Numerical trouble, limits and cancellation end in a status, never in an exception.</summary>
    SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default);
}

/// <summary>What may differ from one solve to the next.</summary>
public sealed record SdpRequest
{
    /// <summary>The error at which to stop. Default: the back end's own tolerance.</summary>
    public double? Tolerance { get; init; }

    /// <summary>A point near the solution, such as that of a similar problem. A back end may ignore it.</summary>
    public SdpPoint? WarmStart { get; init; }

    /// <summary>An x well inside every cone, where the caller knows one. A back end may ignore it.</summary>
    public Vector<double>? InteriorPoint { get; init; }

    /// <summary>Told of the iterations, on the solving thread.</summary>
    public IProgress<SdpProgress>? Progress { get; init; }
}
