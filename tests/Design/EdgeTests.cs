using Acuity.Pruning;
using Acuity.Pruning.Exact;
using Acuity.Tests.Cli;

namespace Acuity.Tests.Design;

/// <summary>Round numbers are degenerate. Each answer here is known by hand, or checked in exact arithmetic.</summary>
public class EdgeTests
{
    private static readonly JointPrior Three = Prior.FromLinear(Identity(3), Identity(3));

    [Fact]
    public void Design_DegenerateProblems_MakeNoFalseClaim() => ForAll(400, random =>
    {
        var problem = DegenerateProblem.Draw(random);
        var (_, fault) = problem.Try(random);
        Assert.True(fault is null, $"False: {fault}. {problem}");
    });

    [Fact]
    public void Prune_TiedEigenvalues_FindsThatOneIsEnough()
    {
        var prior = Prior.FromLinear(Identity(3), Identity(3).Stack(Rows([0, 0, 0.1])));
        var pruned = new ExactPruning().Prune(new(prior, Bound.MeanVariance(0.7)) { MaxPrecisions = [1, 1, 1, 1e4] }, Exact);
        Assert.Equal([3], pruned.Design.UsedSensors);
        Assert.True(pruned.ProvenFewest);
    }

    [Theory]
    [InlineData(1e8)]
    [InlineData(1e18)]
    [InlineData(1e30)]
    public void Design_DiffusePrior_CostsFour(double variance)
    {
        var design = Exact.Design(new(Prior.FromLinear(Rows([1, 0], [0, variance]), Rows([1, 1], [0, 1])), Bound.Variance(0.5)));
        Near(4, design.Cost, 1e-6);
    }

    [Theory]
    [InlineData("interior-point", 1e-6)]
    [InlineData("admm", 1e-3)]
    public void Design_LimitsEqualToThePrior_NeedNoSensors(string backend, double tolerance)
    {
        foreach (var bound in new[] { Bound.Variance(0.25, 1, 1), Bound.Variance(0.25, double.PositiveInfinity, 1) })
        {
            var design = new Designer(Backend(backend)).Design(new(Three, bound) { MaxPrecisions = [100] });
            Assert.Equal([0], design.UsedSensors);
            Near(3, design.Cost, tolerance);
        }
    }

    [Fact]
    public void Design_BoundThatOnlyPerfectSensorsReach_IsInfeasible()
    {
        var design = Exact.Design(new(Prior.FromLinear(Identity(2), Rows([1, 0])), Bound.MeanVariance(0.5)));
        Assert.Equal(DesignStatus.Infeasible, design.Status);
        Assert.Equal(2, new SearchPruning().Prune(new(Prior.FromLinear(Identity(2), Identity(2)), Bound.MeanVariance(0.5)), Exact).Count);
    }

    [Fact]
    public void Design_FreeSensorThatJustReachesAtItsCap_CostsNothing()
    {
        var design = Exact.Design(
            new(Prior.FromLinear(Identity(1), Identity(1)), Bound.Variance(0.5)) { Costs = [0], MaxPrecisions = [1] });
        Assert.Equal((DesignStatus.Optimal, 0, 1), (design.Status, design.Cost, design.Precisions[0]));
    }

    [Fact]
    public void Design_Infeasible_AdvisesAScaleThatWorks() => ForAll(30, random =>
    {
        var problem = Problems.Any(random);
        var best = Posterior.BestRatio(problem);
        var design = Exact.Design(problem.AtScale(problem.Bound.Scale * Math.Max(best, 1e-3) * 0.3));
        if (design.Status == DesignStatus.Infeasible)
        {
            var advised = double.Parse(
                design.Reason!.Split("(scale ")[1].TrimEnd(')', '.'), System.Globalization.CultureInfo.InvariantCulture);
            design = Exact.Design(problem.AtScale(advised));
        }

        Assert.True(design.MeetsBound, design.Reason);
    });

    [Fact]
    public void Design_BackEndWithoutADual_GetsTheOptimumAsFeasible() => Assert.All(Problems.Kinds, kind =>
    {
        var problem = Problems.Feasible(new Random(2), kind, 6, 90, 10);
        var design = new Designer(new PrimalOnly()).Design(problem);
        Assert.Equal(DesignStatus.Feasible, design.Status);
        Near(Exact.Design(problem).Cost, design.Cost, 1e-5);
    });

    [Theory]
    [InlineData(BoundKind.Variance)]
    [InlineData(BoundKind.Covariance)]
    public void Design_StoppedAtItsFirstReport_GivesACheckedDesignAndItsGap(BoundKind kind)
    {
        using var source = new CancellationTokenSource();
        var problem = Problems.Feasible(new Random(1), kind, 30, 600, 40, capped: false);
        var options = new DesignOptions { KeepsBestWhenCancelled = true, Progress = new Canceller(source) };
        var design = new Designer(new InteriorPointBackend(), options).Design(problem, null, source.Token);
        Assert.Equal(DesignStatus.Feasible, design.Status);
        Assert.InRange(Problems.TextbookRatio(problem, design.Precisions), 0, 1 + 1e-10);
        Assert.InRange(Exact.Design(problem).Cost, design.LowerBound, design.Cost);
    }

    [Fact]
    public void Load_TenThousandStatesWithADiagonalCovariance_FormsNoSquareMatrix()
    {
        using var folder = new Folder();
        var mean = string.Join(',', Enumerable.Repeat(1, 10_000));
        var path = folder.Write("p.json", $$$"""
            {"prior": {"kind": "model", "model": {"name": "lorenz96", "size": 10000, "processNoise": 0.1}, "mean": [{{{mean}}}],
              "covariance": 1, "filter": {"name": "enkf", "members": 20}}, "bound": {"variance": 0.5}}
            """);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(10_000, ProblemFile.Load(path).Problem.Prior.StateCount);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }

    [Fact]
    public void Sdp_InfeasibleLyapunovByAdmm_PointsToTheBackEndThatTells()
    {
        // P ⪰ I and −AᵀP − PA ⪰ I for A = [0.01 1; 0 −1]. The header's lines go on after their numbers.
        const string Lyapunov = "3 7 variables\n2 2\n2 2 9\n1 0 1\n0 1 1 1 1\n0 1 2 2 1\n0 2 1 1 1\n0 2 2 2 1\n1 1 1 1 1\n1 2 1 1 -0.02\n"
            + "1 2 1 2 -1\n2 1 1 2 1\n2 2 1 2 0.99\n2 2 2 2 -2\n3 1 2 2 1\n3 2 2 2 2\n";
        using var folder = new Folder();
        var path = folder.Write("lyapunov.dat-s", Lyapunov);
        Assert.Equal(3, Outcome.Of("sdp", path).Status);
        Assert.Contains("nfeasible", Outcome.Of("sdp", path, "--backend", "admm").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Bound_MadeTwice_IsEqual()
    {
        Assert.Equal(Bound.Variance(1, 2), Bound.Variance(1, 2));
        Assert.Equal(Bound.Covariance(Identity(2)).GetHashCode(), Bound.Covariance(Identity(2)).GetHashCode());
        Assert.NotEqual(Bound.Covariance(Identity(2)), Bound.Covariance(Rows([1, 0.5], [0.5, 1])));
        Assert.NotEqual(Bound.Variance(1, 2), Bound.Covariance(1, 2));
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<DesignProgress>
    {
        public void Report(DesignProgress value) => source.Cancel();
    }

    private sealed class PrimalOnly : ISdpBackend
    {
        public string Name => "primal-only";

        public double Tolerance => 1e-7;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default)
        {
            var solution = new InteriorPointBackend().Solve(problem, request, cancellation);
            return solution with { Point = solution.Point with { Dual = [] } };
        }
    }
}
