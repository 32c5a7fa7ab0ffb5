namespace Acuity.Tests.Design;

public class DesignerTests
{
    private static readonly JointPrior Pair = Prior.FromLinear(Identity(2), Identity(2)) with { StateNames = ["east", "north"] };

    [Fact]
    public void Design_IndependentStates_NeedsTheMissingInformation()
    {
        var design = Exact.Design(new(Pair, Bound.Variance(0.25, 2)) { Costs = [2, 1] });
        Near(3, design.Precisions[0], 1e-6);
        Assert.Equal(0, design.Precisions[1]);
        Assert.InRange(6, design.LowerBound, design.Cost);
    }

    [Fact]
    public void Design_CapsTooLow_BlamesThemAndNamesTheState()
    {
        var design = Exact.Design(new(Pair, Bound.Covariance(0.25)) { MaxPrecisions = [9, 1] });
        Assert.Equal(DesignStatus.Infeasible, design.Status);
        Assert.True(design.Infeasibility!.CapsAreToBlame);
        Assert.Equal(2, design.Infeasibility.BestRatio, 1e-12);
        Assert.Contains("Most affected: north.", design.Reason);
    }

    [Fact]
    public void Design_BlindSensors_BlamesThemAndGivesAReachableBound()
    {
        var problem = new DesignProblem(Prior.FromLinear(Identity(2), Rows([1, 0])), Bound.Variance(0.25));
        var why = Exact.Design(problem).Infeasibility!;
        Assert.False(why.CapsAreToBlame);
        Assert.Equal([1], why.States);
        Assert.True(Exact.Design(problem.AtScale(why.BestRatio * 1.001)).MeetsBound);
    }

    [Theory]
    [InlineData("interior-point")]
    [InlineData("admm")]
    public void Design_CapExactlyEnough_MeetsTheBound(string backend)
    {
        var design = new Designer(Backend(backend)).Design(new(Pair, Bound.Covariance(0.25)) { MaxPrecisions = [3] });
        Assert.True(design.MeetsBound);
        Near(6, design.Cost, 1e-6);
    }

    [Fact]
    public void Design_FreeSensor_IsUsedAndNotPaidFor()
    {
        var design = Exact.Design(
            new(Prior.FromLinear(Identity(1), Rows([1], [1])), Bound.Variance(0.25)) { Costs = [0, 1], MaxPrecisions = [1, 9] });
        Near(2, design.Cost, 1e-6);
        Assert.Equal(1, design.Precisions[0], 1e-12);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    [InlineData(1e-7)]
    public void Design_FreeSensorBesideANearDouble_CountsAsPerfect(double difference)
    {
        var prior = Prior.FromLinear(Identity(2), Rows([1, 0], [1, difference]));
        Near(1 / (difference * difference), Exact.Design(new(prior, Bound.Variance(0.5)) { Costs = [0, 1] }).Cost, 1e-5);
    }

    [Fact]
    public void Design_SolvesCutOffNearTheirOptimum_StillGrowTheWorkingSet()
    {
        var problem = Problems.Feasible(new Random(1), BoundKind.Variance, 40, 400, 60, capped: false);
        Near(Exact.Design(problem).Cost, new Designer(new NeverSure()).Design(problem).Cost, 1e-5);
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(0.999999)]
    public void Design_ExtremeBound_MatchesTheFormula(double limit) =>
        Near(2 * ((1 / limit) - 1), Exact.Design(new(Pair, Bound.Covariance(limit))).Cost, 1e-5);

    [Fact]
    public void Design_BackEndThatLies_IsNotBelieved()
    {
        var problem = Problems.Any(new Random(3));
        var design = new Designer(new Liar()).Design(problem);
        Assert.Equal(DesignStatus.Feasible, design.Status);
        Assert.InRange(Problems.TextbookRatio(problem, design.Precisions), 0, 1 + 1e-10);
        Assert.InRange(design.LowerBound, 0, Exact.Design(problem).Cost);
    }

    [Fact]
    public void Design_Cancelled_Throws() =>
        Assert.Throws<OperationCanceledException>(
            () => Exact.Design(Problems.Any(new Random(1)), null, new CancellationToken(canceled: true)));

    [Theory]
    [InlineData(BoundKind.Covariance, 0.5)]
    [InlineData(BoundKind.FractionOfPrior, 0.5)]
    [InlineData(BoundKind.Variance, 0.05)]
    [InlineData(BoundKind.MeanVariance, 0.05)]
    public void Design_ManyStatesAndSensors_FormsNoSquareMatrix(BoundKind kind, double limit)
    {
        const int Points = 6000;
        var field = Matrix<double>.Build.Dense(Points, 8, (point, mode) => Math.Cos(Math.PI * mode * point / Points) / (1 + mode));
        var bound = kind switch
        {
            BoundKind.Covariance => Bound.Covariance(limit * Points),
            BoundKind.FractionOfPrior => Bound.FractionOfPrior(limit),
            BoundKind.Variance => Bound.Variance(limit),
            _ => Bound.MeanVariance(limit),
        };
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(DesignStatus.Optimal, Exact.Design(new(new JointPrior(field, field), bound)).Status);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, (long)sizeof(double) * Points * Points / 2);
    }

    [Fact]
    public void Sweep_PastTheLimitOfTheCaps_GivesInfeasiblePointsAndGoesOn()
    {
        var designs = Exact.Sweep(new(Pair, Bound.Covariance(1) with { Scale = 7 }) { MaxPrecisions = [4] }, [2, 0.5, 0.1, 0.25, 0.25])
            .ToArray();
        Assert.Equal([true, true, false, true, true], designs.Select(design => design.MeetsBound));
        Assert.Equal([0, 2, 0, 6, 6], designs.Select(design => Math.Round(design.Cost, 5)));
    }

    [Theory]
    [InlineData("enkf-q1")]
    [InlineData("enkf-q3")]
    public void Sweep_WarmStartedAdmm_TakesAtMostHalfTheIterations(string example)
    {
        var problem = ProblemFile.Load(Shared.Example($"paper/{example}.json")).Problem;
        SensorDesign[] Sweep(bool warm) =>
            [.. new Designer(new AdmmBackend(), new() { WarmStarts = warm }).Sweep(
                problem, MathNet.Numerics.Generate.LinearSpaced(21, 0.9, 0.6))];
        var (cold, warm) = (Sweep(false), Sweep(true));
        Assert.InRange(warm.Sum(design => design.Iterations), 1, cold.Sum(design => design.Iterations) / 2);
        Assert.All(warm.Zip(cold), pair => Near(pair.Second.Cost, pair.First.Cost, 1e-3));
    }

    [Fact]
    public void FromReadings_GapsAsZero_KeepEachVarianceRight()
    {
        var readings = Rows([1, double.NaN], [2, 10], [3, 14], [double.NaN, double.NaN]);
        var prior = Prior.FromReadings(readings, null, new() { Gaps = GapRule.Zero });
        Near(Rows([1, Math.Sqrt(2)], [Math.Sqrt(2), 8]), Posterior.Covariance(prior, [0, 0]));
    }

    [Fact]
    public void Prior_BadInput_NamesThePlaceAndTheCause()
    {
        Refused(() => Prior.FromEnsemble(Rows([1, 2]), Rows([1])), "states", "at least 2");
        Refused(() => Prior.FromEnsemble(Rows([1], [double.NaN]), Rows([1], [2])), "states, row 2, column 1", "NaN");
        Refused(() => Prior.FromEnsemble(Rows([1, 2, 3]), Rows([1, 2], [2, 1], [3, 3])), "the states look transposed");
        Refused(() => Prior.FromLinear(Rows([1, 0.5], [0.2, 1]), Identity(2)), "covariance, row 2, column 1", "not symmetric");
        Refused(() => Prior.FromLinear(Rows([1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]), Identity(3)), "not positive semidefinite");
        Refused(() => Prior.FromCovariances(Identity(1), Rows([2]), Identity(1)), "cross", "one distribution");
        Refused(() => Exact.Design(new(Pair, Bound.Variance(1, 1, 1))), "bound.variance", "3 states");
        Refused(() => Exact.Design(new(Pair, Bound.Variance(1)) { Costs = [1, -1] }), "sensors.cost, value 2", "negative");
    }

    private sealed class NeverSure : ISdpBackend
    {
        public string Name => "never-sure";

        public double Tolerance => 1e-7;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default) =>
            new InteriorPointBackend().Solve(problem, null, cancellation) with { Status = SdpStatus.IterationLimit };
    }

    /// <summary>Calls a point optimal that is nothing of the kind.</summary>
    private sealed class Liar : ISdpBackend
    {
        public string Name => "liar";

        public double Tolerance => 1e-7;

        public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default)
        {
            var dual = problem.Blocks.Select(
                block => block.Kind == BlockKind.Linear ? Matrix<double>.Build.Dense(block.Size, 1, 1) : 1e3 * Identity(block.Size));
            return new(SdpStatus.Optimal, new(Vector<double>.Build.Dense(problem.Cost.Count, 1e-3), [.. dual]), default, 1);
        }
    }
}
