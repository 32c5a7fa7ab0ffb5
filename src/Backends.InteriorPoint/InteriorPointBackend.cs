namespace Acuity.Backends.InteriorPoint;

/// <summary>
/// An infeasible primal-dual interior-point method: the HKM direction with Mehrotra's predictor-corrector.
/// It uses <see cref="SdpRequest.InteriorPoint"/>, and ignores a warm start, which lies too near the boundary to help.
/// </summary>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class InteriorPointBackend(InteriorPointOptions? options = null) : ISdpBackend
{
    internal const string Key = "interior-point";

    private readonly InteriorPointOptions options = CheckedOptions.OrDefault(options);

    /// <inheritdoc/>
    public string Name => Key;

    /// <inheritdoc/>
    public double Tolerance => options.Tolerance;

    /// <inheritdoc/>
    public bool UsesWarmStart => false;

    /// <inheritdoc/>
    public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default)
    {
        var stopping = new Stopping(request?.Tolerance ?? Tolerance, options.MaxIterations, options.TimeLimit, cancellation);
        return new PathFollower(new Iterate(problem, request?.InteriorPoint), stopping, request?.Progress).Run();
    }
}
