using BenchmarkDotNet.Attributes;

namespace Acuity.Benchmarks;

public class DesignSuite
{
    private DesignProblem problem = null!;

    [Params(60, 180, 360)]
    public int Sensors { get; set; }

    [GlobalSetup]
    public void Prepare() => problem = Workloads.Lorenz(Sensors);

    [Benchmark(Baseline = true)]
    public SensorDesign InteriorPoint() => new Designer(new InteriorPointBackend()).Design(problem.Afresh());

    [Benchmark]
    public SensorDesign Admm() => new Designer(new AdmmBackend()).Design(problem.Afresh());
}
