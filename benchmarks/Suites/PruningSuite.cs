using Acuity.Pruning;
using BenchmarkDotNet.Attributes;

namespace Acuity.Benchmarks;

public class PruningSuite
{
    private readonly DesignProblem problem = Workloads.Lorenz(60) with { MaxPrecisions = [15] };
    private readonly Designer designer = new(new InteriorPointBackend());

    [Benchmark(Baseline = true)]
    public PrunedDesign Smallest() => new SmallestPruning().Prune(problem, designer);

    [Benchmark]
    public PrunedDesign Search() => new SearchPruning().Prune(problem, designer);
}
