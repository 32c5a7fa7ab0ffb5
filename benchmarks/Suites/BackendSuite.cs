using BenchmarkDotNet.Attributes;

namespace Acuity.Benchmarks;

/// <summary>The same solve cut off early and late: the difference in allocation is what the iterations between take.</summary>
public class BackendSuite
{
    private readonly SdpProblem problem = Designer.Export(Workloads.Lorenz(180));

    [Params(1, 5)]
    public int Length { get; set; }

    [Benchmark]
    public SdpSolution InteriorPoint() => new InteriorPointBackend(new() { MaxIterations = 2 * Length }).Solve(problem);

    [Benchmark]
    public SdpSolution Admm() => new AdmmBackend(new() { MaxIterations = 20 * Length }).Solve(problem);
}
