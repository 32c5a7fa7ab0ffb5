using static Acuity.Tests.Tiny;

namespace Acuity.Tests.Cli;

/// <summary>The rules on sites, where they meet pruning, counts and budgets.</summary>
public class RuleTests
{
    private const string Spaced = "design --readings r.csv --noise 0.2 --stations at.csv --json";

    [Theory]
    [InlineData("exact")]
    [InlineData("search")]
    public void BudgetAndPruning_RulesBarTheBestAccuracy_BuyWhatTheyAllow(string strategy)
    {
        var outcome = Run($"{Spaced} --std 1 --budget 100 --min-spacing 1.5 --prune {strategy}");
        Assert.Equal((0, "Alder Elm Gorse"), (outcome.Status, outcome.Used()));
        Near(0.399, Math.Sqrt((double)outcome.Json["scale"]!), 2e-3);
        Assert.Contains("the best accuracy that the search found within the rules", outcome.Output);
        Assert.DoesNotContain("no set", outcome.Output + outcome.Error);
    }

    [Fact]
    public void Keep_TwoThatAreTooNear_IsInfeasible()
    {
        var outcome = Run($"{Spaced} --std 0.6 --prune --keep Alder,Birch --min-spacing 2.5");
        Assert.Equal((3, "infeasible"), (outcome.Status, (string?)outcome.Json["status"]));
        Assert.Contains("break the spacing of 2.5: Alder and Birch", (string?)outcome.Json["reason"]);
    }

    [Fact]
    public void Keep_ThoseThatAGroupNeeds_AreInUse() =>
        Assert.Equal("Alder Birch Gorse", Run("design group-of-two.json --prune --keep Alder,Birch --json").Used());

    [Fact]
    public void Group_NeedsASiteThatTheBoundDoesNot_AddsNextToNothing()
    {
        var outcome = Run("design group-of-one.json --prune exact --max-cost-rise 0.5 --json");
        var alone = Run("design --readings r.csv --targets Gorse --noise 0.2 --prune exact --json --std", Invariant($"{Math.Sqrt(0.3)}"));
        Assert.Equal(("Alder Gorse", "Gorse"), (outcome.Used(), alone.Used()));
        Near((double)alone.Json["cost"]!, (double)outcome.Json["cost"]!, 2e-6);
        Assert.Contains("A group needs Alder in use", outcome.Error);
    }

    [Fact]
    public void CountAndBudget_TooLittleForAGroup_IsInfeasible()
    {
        var outcome = Run("design count-group.json --json");
        Assert.Equal((3, "infeasible"), (outcome.Status, (string?)outcome.Json["status"]));
        Assert.EndsWith("group 1 (at least 2 of Alder, Elm); the budget of 30.", (string?)outcome.Json["reason"]);
    }

    [Fact]
    public void Groups_InstalledSensorsOverfillOne_OnlyThatOneIsBlamed()
    {
        var sites = new Sites { Groups = [new([0]), new([0, 1], Most: 1)] };
        var problem = Problem(Bound.Variance(1)) with { MaxPrecisions = [25], Installed = [1, 1, 0, 0, 0, 0], Count = 1, Sites = sites };
        Assert.EndsWith("already break group 2 (at most 1 of Alder, Birch).", new Planner().Answer(problem).Design.Reason);
    }

    [Fact]
    public void CountAndBudget_NoSiteIsLeft_GivesWhatIsInstalled()
    {
        var outcome = Run("design count-full.json --json");
        Assert.Equal((0, "Birch"), (outcome.Status, outcome.Used()));
        Assert.Null(outcome.Json["scaleByCount"]);
    }

    [Fact]
    public void Assess_UnderASpacing_AdvisesOnlySitesThatItAllows()
    {
        const string Assess = "assess --readings r.csv --std 0.5 --noise 0.2 --stations at.csv --installed";
        var barred = Run($"{Assess} Cedar --min-spacing 3.5").Output;
        Assert.DoesNotContain("Adding", barred);
        Assert.Contains("allow no further sensor", barred);

        var some = Run($"{Assess} Cedar --min-spacing 1.5 --json").Json["add"]!.AsArray();
        Assert.Equal(["Alder", "Fir", "Gorse"], some.Select(sensor => (string?)sensor!["name"]).Order());
    }

    [Fact]
    public void Assess_ADesignThatBreaksTheSpacing_SaysSoInItsVerdict()
    {
        var outcome = Run("assess --readings r.csv --std 1 --design design-1.0.json --stations at.csv --min-spacing 4.5");
        Assert.Contains("It does not obey the rules. Alder and Fir are 4 apart, less than the spacing of 4.5.", outcome.Output);
    }
}
