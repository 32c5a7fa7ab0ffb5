namespace Acuity.Cli;

/// <summary>The choice of back end and its settings.</summary>
internal sealed class SolverOptions
{
    private readonly ValueOption backend = new("--backend", "interior-point|admm", "The SDP solver. Default: interior-point.");
    private readonly ValueOption iterations = new("--max-iterations", "N", "The most iterations of one solve.");

    private readonly ValueOption tolerance = new(
        "--tolerance", "T", "The solver's tolerance. Default: 1e-7 for interior-point, 1e-4 for admm.");

    public IEnumerable<Symbol> Symbols => [backend, .. Settings];

    /// <summary>The options that do not choose a back end.</summary>
    public IEnumerable<Symbol> Settings => [tolerance, iterations];

    /// <summary>Every back end, the default first.</summary>
    public ISdpBackend[] All(Invocation call) => [.. Registry(call).BuiltIn.Values.Select(make => make())];

    public ISdpBackend Chosen(Invocation call) => Registry(call).Find(call.Choice(backend) ?? backend.Choices[0])!;

    /// <summary>The tool has no container of services, which would add a tenth to the time of a short run.</summary>
    private Registry<ISdpBackend> Registry(Invocation call) => BuiltInBackends.Registry(
        null, call.Number(tolerance, Limits.LeastTolerance, Limits.MostTolerance), call.Count(iterations, 1, int.MaxValue));
}
