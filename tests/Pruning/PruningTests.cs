using Acuity.Pruning;
using Acuity.Pruning.Exact;

namespace Acuity.Tests.Pruning;

public class PruningTests
{
    public static TheoryData<string> Strategies => ["smallest", "search", "exact"];

    [SharedTheory]
    [InlineData("wind-variance", 7, 6, 5, true)]
    [InlineData("molene-variance", 17, 6, 5, true)]
    [InlineData("l96-q3", 21, 12, 9, false)]
    public void Prune_ReferenceCase_ReachesTheKnownCounts(string name, int unpruned, int smallest, int search, bool isProvable)
    {
        var problem = Shared.Case(name).Problem;
        var exact = new ExactPruning(new() { TimeLimit = TimeSpan.FromSeconds(isProvable ? 600 : 3) });
        IPruningStrategy[] strategies = [new SmallestPruning(), new SearchPruning(), exact];
        var results = Array.ConvertAll(strategies, strategy => strategy.Prune(problem, Exact));
        Assert.Equal((unpruned, smallest), (results[0].History[0].Count, results[0].Count));
        Assert.NotEmpty(results[0].Uncovered);
        Assert.InRange(results[1].Count, 1, search);
        Assert.InRange(results[2].Count, results[2].LowerBound, results[1].Count);
        Assert.True(results[2].ProvenFewest || !isProvable);
        Assert.All(results, result => CheckDesign(problem, result));
    }

    [SharedFact]
    public void Prune_WithAdmm_ReachesTheSameCount() =>
        Assert.Equal(5, new SearchPruning().Prune(Shared.Case("wind-variance").Problem, new Designer(new AdmmBackend())).Count);

    [Fact]
    public void Exact_SmallRandomProblems_EqualsBruteForce() => ForAll(40, random =>
    {
        var (states, sensors) = (random.Next(2, 7), random.Next(7, 15));
        var problem = Problems.Feasible(
            random, Problems.Kinds[random.Next(4)], states, sensors, states + random.Next(0, 5), capped: random.Next(4) > 0);
        var fewest = Subsets(sensors).First(set => Posterior.BestRatio(problem.RestrictedTo(set)) <= 1).Length;
        var (exact, search) = (new ExactPruning().Prune(problem, Exact), new SearchPruning().Prune(problem, Exact));
        Assert.Equal((fewest, true), (exact.Count, exact.ProvenFewest));
        Assert.InRange(search.Count, fewest, new SmallestPruning().Prune(problem, Exact).Count);
        Assert.InRange(search.LowerBound, 0, fewest);

        // The search nearly always finds the minimum, so the master problem is also made to find it alone.
        var prover = new SearchPruning(new SearchOptions { Solver = new OrToolsSolver() });
        using var context = SolveContext.Cancellable(default);
        var alone = Pruner.Run(run => prover.Prove(run, TimeSpan.FromMinutes(10)), problem, Exact, null, null, context);
        Assert.Equal((fewest, true), (alone.Count, alone.ProvenFewest));
    });

    [Fact]
    public void Exact_UnderACeilingWithAKeptSensor_EqualsBruteForce() => ForAll(10, random =>
    {
        var problem = Problems.Feasible(random, Problems.Kinds[random.Next(4)], 4, 8, 5, capped: random.Next(2) == 0);
        var ceiling = 1.2 * Exact.Design(problem).Cost;
        var fewest = Subsets(8).First(set =>
            set.Contains(3) && Exact.Design(problem.RestrictedTo(set)) is { MeetsBound: true } design && design.Cost <= ceiling).Length;
        var exact = new ExactPruning().Prune(problem, Exact, new() { Keep = [3], MaxCostRise = 0.2 });
        Assert.Equal((fewest, true), (exact.Count, exact.ProvenFewest));
    });

    [Theory]
    [MemberData(nameof(Strategies))]
    public void Prune_WithConstraints_ObeysThem(string strategy)
    {
        var problem = ProblemFile.Load(Shared.Example("valley/problem.json")).Problem;
        var result = Create(strategy).Prune(problem, Exact, new() { Keep = [10], MaxCostRise = 0.1 });
        Assert.InRange(result.Design.Cost, result.History[0].Cost, 1.1 * result.History[0].Cost);
        Assert.InRange(result.Count, 1, result.History[0].Count - 1);
        Assert.DoesNotContain(10, result.History.SelectMany(step => step.Dropped));
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void Prune_WholeDevices_CountsDevices(string strategy)
    {
        var problem = ProblemFile.Load(Shared.Example("orbit.json")).Problem;
        var result = Create(strategy).Prune(problem, Exact, new() { WholeDevices = true });
        Assert.Equal(result.Count, result.Design.UsedSensors.Select(sensor => sensor % 9).Distinct().Count());
        Assert.InRange(result.Count, 1, result.History[0].Count - 1);
        Assert.All(result.History, step => Assert.Equal(0, step.Dropped.Count % 4));
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void Prune_Cancelled_ReturnsTheBestSoFar(string strategy)
    {
        using var source = new CancellationTokenSource();
        var problem = ProblemFile.Load(Shared.Example("valley/problem.json")).Problem;
        var result = Create(strategy).Prune(problem, Exact, null, new CancelAtThirdStep(source), source.Token);
        Assert.Equal(3, result.History.Count);
        Assert.Contains("cancelled", result.StopReason);
        CheckDesign(problem, result);
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void Prune_NothingToPrune_SaysSo(string strategy)
    {
        var problem = new DesignProblem(Prior.FromLinear(Identity(2), Rows([1, 0])), Bound.Variance(0.5));
        var (infeasible, met) = (Create(strategy).Prune(problem, Exact), Create(strategy).Prune(problem.AtScale(4), Exact));
        Assert.Equal((DesignStatus.Infeasible, false), (infeasible.Design.Status, infeasible.ProvenFewest));
        Assert.Equal((0, true), (met.Count, met.ProvenFewest));
    }

    [Fact]
    public void Search_Valley_NeedsFewerSensorsThanThePapersRule()
    {
        var problem = ProblemFile.Load(Shared.Example("valley/problem.json"), new() { Gaps = GapRule.Zero }).Problem;
        var result = new SearchPruning().Prune(problem, Exact);
        Assert.Equal((7, 6), (new SmallestPruning().Prune(problem, Exact).Count, result.Count));
        CheckDesign(problem, result);
    }

    [Fact]
    public void Prune_WithoutCaps_Warns()
    {
        var problem = ProblemFile.Load(Shared.Example("valley/problem.json")).Problem;
        Assert.Null(new SmallestPruning().Prune(problem, Exact).Warning);
        Assert.Contains("ceiling", new SmallestPruning().Prune(problem with { MaxPrecisions = [double.PositiveInfinity] }, Exact).Warning);
    }

    [Fact]
    public void Smallest_BackEndFails_DoesNotCallTheBoundOutOfReach()
    {
        var result =
            new SmallestPruning().Prune(ProblemFile.Load(Shared.Example("valley/problem.json")).Problem, new FailsAfterOneDesign());
        Assert.Contains("still within reach", result.StopReason);
        Assert.Empty(result.Uncovered);
    }

    private static IPruningStrategy Create(string name) => name switch
    {
        "smallest" => new SmallestPruning(),
        "search" => new SearchPruning(),
        _ => new ExactPruning(new() { TimeLimit = TimeSpan.FromSeconds(1) }),
    };

    private static IEnumerable<int[]> Subsets(int count) =>
        Enumerable.Range(0, 1 << count)
            .OrderBy(int.PopCount)
            .Select(mask => Enumerable.Range(0, count).Where(bit => (mask & (1 << bit)) != 0).ToArray());

    private static void CheckDesign(DesignProblem problem, PrunedDesign result)
    {
        Assert.Equal(result.Count, result.Design.UsedSensors.Count);
        Assert.InRange(Problems.TextbookRatio(problem, result.Design.Precisions), 0, 1 + 1e-10);
        Near(Exact.Design(problem.RestrictedTo(result.Design.UsedSensors)).Cost, result.Design.Cost, 1e-5);
    }

    private sealed class CancelAtThirdStep(CancellationTokenSource source) : IProgress<PruningStep>
    {
        private int steps;

        public void Report(PruningStep value)
        {
            if (++steps == 3)
            {
                source.Cancel();
            }
        }
    }

    private sealed class FailsAfterOneDesign : IDesigner
    {
        private int calls;

        public SensorDesign Design(
            DesignProblem problem, IProgress<SdpProgress>? progress = null, CancellationToken cancellation = default) =>
            Exact.Design(problem, progress, cancellation) with { Status = calls++ == 0 ? DesignStatus.Optimal : DesignStatus.Failed };
    }
}
