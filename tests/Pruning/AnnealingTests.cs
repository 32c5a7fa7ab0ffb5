using Acuity.Numerics;
using Acuity.Pruning;

namespace Acuity.Tests.Pruning;

public class AnnealingTests
{
    private static readonly Instrument[] Shop = [new("a", 0.5, 700), new("b", 0.2, 1300)];

    [Theory]
    [InlineData(null, null)]
    [InlineData(6000.0, null)]
    [InlineData(null, 5)]
    public void Design_OnOneThreadOrAll_GivesTheSameChoice(double? budget, int? count)
    {
        var problem = Network(40, seed: 3) with { Budget = budget, Count = count };
        var buyer = new NetworkDesigner(Exact, new SearchOptions { Seed = 9, Effort = 0.3 });
        SensorDesign? onOneThread = null;

        // A loop inside another runs on its caller's thread.
        Workers.For(2, parallel: true, 0, (_, part) =>
        {
            if (part == 0)
            {
                onOneThread = buyer.Design(problem);
            }
        });

        var onAll = buyer.Design(problem);
        Assert.Equal(onAll.Precisions, onOneThread!.Precisions);
        Assert.Equal(onAll.Reason, onOneThread.Reason);
    }

    [Fact]
    public void Design_ManySites_BeatsGreedyChoiceAndCountsTheSearchesThatAgree()
    {
        var problem = Network(50, seed: 1);
        var catalogue = CatalogueOf(problem);
        var goal = new LeastPrice(catalogue, 0, null);
        using var context = SolveContext.Cancellable(default);
        var search = new Annealing(catalogue, goal, new SearchOptions(), new Effort(problem, 6, context));
        search.FindCheapest(null);
        var greedy = new Greedy(catalogue, new Effort(problem, 6, context)).Extend(catalogue.Nothing, double.MaxValue, 1);
        var agreeing = search.Findings.Count(found => found!.Price == goal.Best!.Price);

        var design = new NetworkDesigner(Exact).Design(problem);

        Assert.Equal(goal.Best!.Price, design.Cost);
        Assert.InRange(design.Cost, 2 * design.LowerBound, greedy.Price - 100);
        Assert.InRange(agreeing, 2, 8);
        Assert.Equal(
            $"The bound is met, but the price is not proven least. It is the best found, and {agreeing} of 8 independent searches "
                + "reached it. The lower bound is too weak to say how good it is.",
            design.Reason);
    }

    [Fact]
    public void Design_TooLittleEffortForTwoWalks_ClaimsOnlyOneSearch() => Assert.Contains(
        "It is the best found, by one search alone.",
        new NetworkDesigner(Exact, new SearchOptions { Effort = 0.001 }).Design(Network(50, seed: 1)).Reason);

    [Fact]
    public void Design_LowerBoundNearThePrice_SaysHowMuchTooHighThatCanBe()
    {
        // Each of three separate sites needs a precision of 3, and an instrument gives 4.
        var separate = new DesignProblem(new JointPrior(Identity(3), Identity(3)), Bound.Variance(0.25));
        var design = new NetworkDesigner(Exact).Design(separate with { Instruments = [new("only", 0.5, 8)] });
        Assert.Equal(24, design.Cost);
        Assert.InRange(design.LowerBound, 18 - 1e-3, 24 - 1e-3);
        Assert.EndsWith(Invariant($"It is at most {Math.Ceiling(100 * ((24 / design.LowerBound) - 1))}% too high."), design.Reason);
    }

    [Fact]
    public void Design_SpacingThatFewChoicesObey_EveryWalkFindsOne()
    {
        var problem = ProblemFile.Load(Shared.Example("valley/shop.json")).Problem;
        var catalogue = CatalogueOf(problem with { Sites = problem.Sites with { MinSpacing = 14 } });
        using var context = SolveContext.Cancellable(default);
        var search = new Annealing(catalogue, new LeastPrice(catalogue, 0, null), new SearchOptions(), new Effort(problem, 6, context));
        search.FindCheapest(null);
        Assert.Equal(8, search.Findings.Count(found => found is not null && catalogue.Rules.AreObeyed(found.Picks)));
    }

    [Fact]
    public void SharedPart_AnySmallHistory_IsNoMoreThanTheCheapestPurchase()
    {
        const int Sites = 6;
        var tighter = 0;
        ForAll(60, random =>
        {
            var rows = new World(Sites, random.Next()).Rows(40);
            var prior = Prior.FromReadings(rows, null, new CovarianceOptions { Shrinkage = random.Next(2) * 0.1 });
            Instrument[] instruments = [new("a", 0.2 + (0.6 * random.NextDouble()), 7), new("b", 0.05 + (0.2 * random.NextDouble()), 13)];
            var problem = new DesignProblem(prior, Bound.Variance(0.08 + (0.4 * random.NextDouble())))
            {
                Instruments = instruments,
                Installed = Lists.Of(Sites, _ => random.Next(5) == 0 ? 2.0 : 0),
                Targets = random.Next(2) == 0 ? null : Targets.Of(4, 1, 3),
            };
            var catalogue = CatalogueOf(problem);
            using var context = SolveContext.Cancellable(default);
            var relaxations = new Relaxations(catalogue, Exact, context);
            var lowerBound = relaxations.OfTheSharedPart()?.LowerBound ?? 0;

            IEnumerable<Choice> choices = [catalogue.Nothing];
            foreach (var atSite in catalogue.Picks.GroupBy(pick => pick.Site))
            {
                choices = [.. choices.SelectMany(choice => atSite.Select(pick => catalogue.Add(choice, pick)).Append(choice))];
            }

            Assert.DoesNotContain(choices, choice => choice.Price < lowerBound && choice.Network.MeetsBound);
            tighter += lowerBound > relaxations.Plain()!.LowerBound ? 1 : 0;
        });

        Assert.InRange(tighter, 30, 60);
    }

    [Fact]
    public void Judge_OfAChain_AgreesWithEachNetworkThroughManyChanges() => ForAll(6, random =>
    {
        const int Sites = 30;
        var rows = new World(Sites, random.Next()).Rows(100);
        var prior = Prior.FromReadings(rows, null, new CovarianceOptions { Shrinkage = random.Next(2) * 0.1 });
        var problem = new DesignProblem(prior, Bound.Variance(0.2))
        {
            Instruments = Shop,
            Installed = Lists.Of(Sites, _ => random.Next(5) == 0 ? 2.0 : 0),
            Targets = random.Next(2) == 0 ? null : Targets.Of(14, 1, 23, 7, 9, 11, 2, 29),
            NoiseFloor = random.Next(2) == 0 ? null : NoiseFloor.Independent(0.03),
        };
        var catalogue = CatalogueOf(problem);
        Assert.NotNull(catalogue.Bare.Running(catalogue.Offers[^1].Precisions));
        var running = ExcessScorer.OfAChain(catalogue);
        var exact = ExcessScorer.OfAnyChoices(catalogue);

        var choice = catalogue.Nothing;
        for (var change = 0; change < 1500; change++)
        {
            var pick = catalogue.Picks[random.Next(catalogue.Picks.Length)];
            choice = random.Next(5) < 2 ? catalogue.Drop(choice, pick.Site) : catalogue.Add(choice, pick);
            Assert.Equal(exact.ExcessOf(choice, 0.3), running.ExcessOf(choice, 0.3), 1e-9);
            var offer = pick.Offer;
            Near(Values(exact.ExcessesWithEach(choice, 0.3)[offer]) + 1, Values(running.ExcessesWithEach(choice, 0.3)[offer]) + 1, 1e-9);
        }
    });

    private static DesignProblem Network(int sites, int seed) =>
        new(new World(sites, seed).Truth, Bound.Variance(0.3)) { Instruments = Shop };

    private static Catalogue CatalogueOf(DesignProblem problem)
    {
        var bare = SensorNetwork.Of(problem);
        return Catalogue.OfInstruments(bare, SiteRules.Around(bare));
    }
}
