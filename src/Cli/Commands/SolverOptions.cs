using System.CommandLine;
using Acuity.Backends.Admm;
using Acuity.Backends.InteriorPoint;

namespace Acuity.Cli;

/// <summary>The choice of back end and its settings.</summary>
internal sealed class SolverOptions
{
    private readonly Option<string> backend = new("--backend")
    {
        HelpName = "interior-point|admm",
        Description = "The SDP solver. Default: interior-point.",
    };
    private readonly Option<string> tolerance = new("--tolerance")
    {
        HelpName = "T",
        Description = "The solver's tolerance. Default: 1e-7 for interior-point, 1e-4 for admm.",
    };
    private readonly Option<string> iterations = new("--max-iterations")
    {
        HelpName = "N",
        Description = "The most iterations of one solve.",
    };

    public IEnumerable<Symbol> Symbols => [backend, .. Settings];

    /// <summary>The options that do not choose a back end.</summary>
    public IEnumerable<Symbol> Settings => [tolerance, iterations];

    /// <summary>Every back end, the default first. A container would add a tenth to the time of a short run.</summary>
    public ISdpBackend[] All(Invocation call)
    {
        var accuracy = call.Number(tolerance, Limits.LeastTolerance, Limits.MostTolerance);
        var most = call.Count(iterations, 1, int.MaxValue);
        var interior = new InteriorPointOptions();
        var admm = new AdmmOptions();
        interior.Tolerance = accuracy ?? interior.Tolerance;
        interior.MaxIterations = most ?? interior.MaxIterations;
        admm.Tolerance = accuracy ?? admm.Tolerance;
        admm.MaxIterations = most ?? admm.MaxIterations;
        return [new InteriorPointBackend(interior), new AdmmBackend(admm)];
    }

    public ISdpBackend Chosen(Invocation call)
    {
        var all = All(call);
        var name = call.Choice(backend, Array.ConvertAll(all, known => known.Name));
        return Array.Find(all, known => known.Name == name) ?? all[0];
    }
}
