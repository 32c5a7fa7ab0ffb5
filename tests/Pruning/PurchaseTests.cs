using Acuity.Numerics;
using Acuity.Pruning;
using Acuity.Pruning.Exact;
using Acuity.Samples;

namespace Acuity.Tests.Pruning;

public class PurchaseTests
{
    private const int Sites = 6;

    private static readonly NetworkDesigner Buyer = new(Exact, new SearchOptions { Solver = new OrToolsSolver() });
    private static readonly Instrument[] Catalogue = [new("good", 0.35, 25.5) { Sites = [0, 1, 2, 4, 5] }, new("basic", 1, 10)];

    [Fact]
    public void Design_InstrumentsWithAnyRules_CostsWhatEnumerationFinds() => ForAll(40, random =>
    {
        var problem = Ruled(random) with { Instruments = Catalogue };
        problem = problem with { Sites = problem.Sites with { Prices = Lists.Of(Sites, _ => 2.0 * random.Next(4)) } };
        var prices = Purchases(problem)
            .Where(purchase => Questions.TextbookRatio(problem, purchase.Precisions) <= 1)
            .Select(purchase => purchase.Price);
        var least = prices.DefaultIfEmpty(double.NaN).Min();
        var design = Buyer.Design(problem);
        Assert.Equal(double.IsNaN(least) ? DesignStatus.Infeasible : DesignStatus.Optimal, design.Status);
        Assert.Equal(least, design.MeetsBound ? design.Cost : double.NaN);

        var unproven = new NetworkDesigner(Exact).Design(problem);
        Assert.True(!design.MeetsBound || (unproven.LowerBound <= least && unproven.Cost == least), unproven.Reason);
    });

    [Fact]
    public void Design_BudgetOfMoney_IsAsAccurateAsEnumerationFinds() => ForAll(15, random =>
    {
        var problem = Questions.Any(random, Sites) with { Instruments = Catalogue, Budget = 58 };
        var best = Purchases(problem)
            .Where(purchase => purchase.Price <= 58)
            .Min(purchase => Questions.TextbookRatio(problem, purchase.Precisions));
        var design = Buyer.Design(problem);
        Assert.Equal(DesignStatus.Optimal, design.Status);
        Near(best, design.Scale, 1e-6);
        Assert.InRange(design.Cost, 0, 58);
    });

    [Fact]
    public void Design_CountAndPruningWithAnyRules_MatchEnumeration() => ForAll(30, random =>
    {
        var problem = Ruled(random);
        var fresh = Lists.Where(Sites, site => problem.InstalledPrecision(site) == 0);
        var sets = Purchases(problem with { Instruments = [new("cap", 1e-9, 1) { Sites = fresh }] }).ToList();
        var design = Buyer.Design(problem with { Count = 3 });
        var few = sets.FindAll(set => set.Price <= 3);
        Assert.Equal(few.Count > 0, design.MeetsBound);
        Near(few.Select(set => Questions.TextbookRatio(problem, set.Precisions)).DefaultIfEmpty().Min(), design.Scale ?? 0, 1e-6);

        // Pruning may improve an installed sensor without counting it.
        var enough = sets.Where(set => Questions.TextbookRatio(problem, Array.ConvertAll(set.Precisions, p => p > 0 ? 10.0 : 0)) <= 1)
            .ToList();
        var pruned = new ExactPruning().Prune(problem, Exact);
        Assert.Equal(
            enough.Count > 0 ? enough.Min(set => set.Price) : -1, pruned.Design.Status == DesignStatus.Infeasible ? -1 : pruned.Count);
        Assert.True(enough.Count == 0
            || (Obeys(problem, [.. pruned.Design.Precisions]) && Questions.TextbookRatio(problem, pruned.Design.Precisions) <= 1 + 1e-10));
    });

    [Fact]
    public void Design_RulesThatContradict_AreNamed()
    {
        var places = new Coordinates([0, 1, 10, 20], [0, 0, 0, 0], IsGeographic: false);
        var problem = new DesignProblem(Prior.FromLinear(Identity(4), Identity(4)), Bound.MeanVariance(0.9))
        {
            Instruments = [Catalogue[1]],
            Sites = new() { Coordinates = places, MinSpacing = 2, Groups = [new([2, 3], Most: 1), new([0, 1], Least: 2)] },
        };
        var design = Buyer.Design(problem);
        Assert.Equal(DesignStatus.Infeasible, design.Status);
        Assert.Equal("These rules contradict each other: the spacing of 2; group 2 (at least 2 of m1, m2).", design.Reason);
        Assert.Equal(DesignStatus.Failed, new NetworkDesigner(Exact).Design(problem).Status);
    }

    [Fact]
    public void Design_DevicesOverSeveralSteps_BuysEachOnce()
    {
        var prior = new JointPrior(Identity(2), Identity(2).Stack(Identity(2)), steps: 2);
        var design = Buyer.Design(new(prior, Bound.Variance(0.34, 1)) { Instruments = [Catalogue[1]] });
        Assert.Equal([1, 0, 1, 0], design.Precisions);
        Assert.Equal((10, "basic", null), (design.Cost, design.Instruments[0]?.Name, design.Instruments[1]));
    }

    [Fact]
    public void Design_SameSeed_GivesTheSameChoice()
    {
        var problem = new DesignProblem(new World(40, 1).Truth, Bound.Variance(0.5)) { Count = 7, MaxPrecisions = [World.Cap] };
        var designer = new NetworkDesigner(Exact, new SearchOptions { Seed = 5, Effort = 0.2 });
        var design = designer.Design(problem);
        Assert.Equal(design.Precisions, designer.Design(problem).Precisions);
        Assert.Equal((7, 7), (design.UsedSensors.Count, design.ScaleByCount.Count));
    }

    [Fact]
    public void GreedySample_Valley_MeetsTheBoundWithFewSensors()
    {
        var problem = ProblemFile.Load(Shared.Example("valley/problem.json")).Problem;
        var greedy = new GreedyPruning().Prune(problem, Exact);
        Assert.InRange(Problems.TextbookRatio(problem, greedy.Design.Precisions), 0, 1 + 1e-10);
        Assert.InRange(greedy.Count, new SearchPruning().Prune(problem, Exact).Count, 8);
    }

    private static DesignProblem Ruled(Random random)
    {
        var problem = Questions.Any(random, Sites, random.Next(4) == 0 ? 1 : 0);
        var places = new Coordinates(Lists.Of(Sites, _ => random.NextDouble()), Lists.Of(Sites, _ => random.NextDouble()), false);
        SiteGroup[] groups = [new([0, 1, 2], Least: random.Next(3)), new([2, 3, 4, 5], Most: random.Next(1, 5))];
        return problem with { Sites = new() { Coordinates = places, MinSpacing = 0.25 * random.Next(2), Groups = groups } };
    }

    private static bool Obeys(DesignProblem problem, double[] precisions)
    {
        var used = Lists.Where(Sites, site => precisions[site] > 0);
        var rules = problem.Sites;
        return rules.Groups.All(
            group => group.Sites.Intersect(used).Count() >= group.Least && group.Sites.Intersect(used).Count() <= group.Most)
            && (rules.MinSpacing == 0
                || used.All(site => used.All(other => other == site || rules.Coordinates!.Distance(site, other) >= rules.MinSpacing)));
    }

    /// <summary>Every purchase that obeys the rules.</summary>
    private static IEnumerable<(double[] Precisions, double Price)> Purchases(DesignProblem problem)
    {
        IEnumerable<(double[] Precisions, double Price)> all = [([], 0)];
        foreach (var site in Enumerable.Range(0, Sites))
        {
            var installed = problem.InstalledPrecision(site);
            var picks = problem.Instruments.Where(instrument => instrument.Sites?.Contains(site) != false)
                .Select(each =>
                    (Math.Min(10, installed + each.Precision), each.Price + problem.Sites.Prices[site % problem.Sites.Prices.Count]))
                .Append((installed, 0))
                .ToArray();
            all = all.SelectMany(start => picks.Select(pick => ((double[])[.. start.Precisions, pick.Item1], start.Price + pick.Item2)));
        }

        return all.Where(purchase => Obeys(problem, purchase.Precisions));
    }
}
