namespace Acuity.Backends.Admm;

/// <summary>
/// The alternating direction method of multipliers, with equilibration, over-relaxation, an adaptive penalty and safeguarded
/// Anderson acceleration. It reaches modest accuracy in many cheap iterations, and gains much from a warm start.
/// </summary>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class AdmmBackend(AdmmOptions? options = null) : ISdpBackend
{
    internal const string Key = "admm";

    private readonly AdmmOptions options = CheckedOptions.OrDefault(options);

    /// <inheritdoc/>
    public string Name => Key;

    /// <inheritdoc/>
    public double Tolerance => options.Tolerance;

    /// <inheritdoc/>
    public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var stopping = new Stopping(request?.Tolerance ?? Tolerance, options.MaxIterations, options.TimeLimit, cancellation);
        var splitting = new Splitting(new ScaledProblem(problem), options.Relaxation, request?.WarmStart);
        return new FixedPointLoop(splitting, options.Memory, stopping, request?.Progress).Run();
    }
}
