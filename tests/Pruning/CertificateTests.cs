using Acuity.Numerics;
using Acuity.Pruning;
using Acuity.Pruning.Exact;

namespace Acuity.Tests.Pruning;

public class CertificateTests
{
    private const int Items = 9;

    [Fact]
    public void Refutation_AnyRules_HoldsExactlyWhereEnumerationFindsNoChoice() => ForAll(400, random =>
    {
        long[] Weights(int most) => Lists.Of(Items, _ => random.Next(2) * (long)random.Next(1, most + 1));
        ChoiceRule Rule() => random.Next(3) == 0 ? new(Weights(1), random.Next(2), random.Next(3)) : new(Weights(10), random.Next(1, 12));
        var prices = Lists.Of(Items, _ => (long)random.Next(6));
        var rules = Lists.Of(random.Next(1, 7), _ => Rule());
        var most = random.Next(12);
        static long Sum(IReadOnlyList<long> weights, int taken) =>
            Enumerable.Range(0, Items).Sum(item => weights[item] * ((taken >> item) & 1));
        bool IsAllowed(int taken) =>
            Sum(prices, taken) <= most
            && rules.All(rule => Sum(rule.Weights, taken) >= rule.Least && Sum(rule.Weights, taken) <= rule.Most);
        using var context = Unlimited();

        var holds = Refutation.Holds(prices, most, rules, new Effort(Shop(), double.PositiveInfinity, context));

        Assert.Equal(!Enumerable.Range(0, 1 << Items).Any(IsAllowed), holds);
    });

    [Fact]
    public void Design_ASolverThatDeniesEveryChoice_MakesNothingOptimalOrInfeasible()
    {
        var ruled = Shop() with { Sites = new() { Groups = [new([0, 1, 2], 1, 2)] } };
        SensorDesign Design(IChoiceSolver solver) => new NetworkDesigner(Exact, new() { Solver = solver }).Design(ruled);

        Assert.Equal(DesignStatus.Optimal, Design(new OrToolsSolver()).Status);
        Assert.Equal(DesignStatus.Feasible, Design(new Denier()).Status);
        Assert.False(new SearchPruning(new() { Solver = new Denier() }).Prune(Shop() with { Instruments = [] }, Exact).ProvenFewest);
    }

    [Theory]
    [InlineData("purchase")]
    [InlineData("count")]
    [InlineData("count without a cap")]
    [InlineData("pruning")]
    public void Answer_AGroupThatNeedsABlindSite_FillsItAndSaysWhy(string question)
    {
        var rows = new World(6, seed: 1).Rows(200);
        rows.ClearColumn(5);
        var problem = Shop() with { Prior = Prior.FromReadings(rows), Sites = new() { Groups = [new([0, 5], 2, 2)] } };
        problem = question switch
        {
            "purchase" => problem,
            "count" => problem with { Instruments = [], MaxPrecisions = [9], Count = 3 },
            "count without a cap" => problem with { Instruments = [], Count = 3 },
            _ => problem with { Instruments = [], MaxPrecisions = [25] },
        };

        var answer = new Planner().Answer(problem, new() { Prune = question == "pruning" ? PruningMethod.Exact : PruningMethod.None });

        Assert.True(answer.Succeeded, answer.Design.Reason);
        Assert.Contains(5, answer.Design.UsedSensors);
        Histories.Says(answer.Warnings, "m6", "group");
    }

    private static DesignProblem Shop() => new(new World(12, seed: 1).Truth, Bound.Variance(0.3))
    {
        Instruments = [new("basic", 0.5, 700), new("good", 0.2, 1300)],
    };

    private sealed class Denier : IChoiceSolver
    {
        public ChoiceAnswer Cheapest(
            IReadOnlyList<long> prices, IReadOnlyList<ChoiceRule> rules, double effort, CancellationToken cancellation) =>
            new(null, IsProven: true, 0);
    }
}
