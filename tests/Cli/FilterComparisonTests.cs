using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Tests.Cli;

public sealed class FilterComparisonTests : IDisposable
{
    private const string OwnFilter = """{"name": "etkf", "members": 30, "inflation": 1.5, "seed": 4}""";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>With a prior variance of 1, a bound of 0.25 truly takes a precision of 3. Twice the spread claims to need 3.75.</summary>
    [Fact]
    public void CompareFilters_OneStateUnderAnExactAndACautiousFilter_GivesTheCostsByHand()
    {
        var scenario = new Scenario(
            new(Dynamics.Linear(Identity(1)), Devices.Identity(1)), Gaussian.Estimate(Values(0), Identity(1)), new KalmanFilter());
        var problem = new DesignProblem(scenario.Forecast(new Random(1)).Prior, Bound.Variance(0.25));
        var inflated = new EnsembleOptions { Members = 20_000, Estimator = new InflatedEstimator(new SampleEstimator(), 2) };
        var cautious = new EnsembleTransformFilter(inflated);
        var filters = new Dictionary<string, IFilter> { ["exact"] = new KalmanFilter(), ["cautious"] = cautious };

        var results = new Planner().CompareFilters(problem, scenario, filters).Filters;

        // The cautious gain K = 4λ/(1 + 4λ) has the true variance (1 − K)² + K²/λ, which is 0.2383 at 3.75, and 0.25 at λ = 3.55.
        Assert.Equal(["exact", "cautious"], results.Select(each => each.Filter));
        Near(3, results[0].Cost, 1e-5);
        Near(1, results[0].TrueRatio, 0.01);
        Near(3, results[0].CalibratedCost, 0.03);
        Near(3.75, results[1].Cost, 0.005);
        Near(0.953, results[1].TrueRatio, 0.005);
        Near(3.55, results[1].CalibratedCost, 0.015);
        Assert.All(results, each => Assert.Null(each.Reason));
    }

    [Fact]
    public void Compare_Filters_GivesWhatDesignDoesForEachAndTheReasonWhereThereIsNothing()
    {
        var own = Outcome.Of("design", Problem(OwnFilter), "--validate", "--json").Json;
        var unscented = Outcome.Of("design", Problem("""{"name": "ukf", "alpha": 1, "seed": 4}"""), "--json").Json;

        var outcome = Outcome.Of("compare", Problem(OwnFilter), "--filters", "enkf, ukf:alpha=1", "--filters", "kalman", "--json");

        var filters = outcome.Json["filters"]!.AsArray();
        Assert.Equal(0, outcome.Status);
        Assert.Equal(["enkf", "ukf:alpha=1", "kalman"], filters.Select(each => (string?)each!["filter"]));
        Assert.Equal((double)own["cost"]!, (double)filters[0]!["cost"]!);
        Assert.Equal((double)own["validation"]!["ratio"]!, (double)filters[0]!["trueRatio"]!);
        Assert.Equal((double)unscented["cost"]!, (double)filters[1]!["cost"]!);
        Assert.All(["cost", "trueRatio", "calibratedCost"], name => Assert.Null(filters[2]![name]));
        Assert.Contains("needs a linear model", (string?)filters[2]!["reason"]);
    }

    [Fact]
    public void Compare_AFilterThatMisjudgesTheModel_HasNoCalibratedCostAndTheVerdictSaysSo()
    {
        var file = ProblemFile.Load(Problem(OwnFilter, spread: 30, substeps: 40, bound: "\"variance\": 20"));

        var comparison = new Planner().CompareFilters(file, Named(file, "ekf", "enkf:inflation=none:members=2000"));

        var (linearised, ensemble) = (comparison.Filters[0], comparison.Filters[1]);
        Assert.InRange(linearised.TrueRatio!.Value, 1.5, 1e9);
        Assert.Null(linearised.CalibratedCost);
        Assert.Contains("No tightening", linearised.Reason);
        var cost = Invariant($"{ensemble.CalibratedCost:G4} with {ensemble.Filter}");
        Assert.Equal($"A true error within the bound costs {cost}. No such design was found for ekf.", comparison.ToString());
        Assert.Contains(comparison.Warnings, warning => warning.StartsWith("ekf: On 2,000 fresh members", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void CompareFilters_AStandingNetworkOrASchedule_IsPosedAsOneForEach(bool isStanding)
    {
        var scenario = Kalman.Draw(new Random(1), 2, 2, 0.9).ToScenario(new EnsembleTransformFilter());
        var prior = isStanding ? Prior.Standing(scenario) : Prior.Scheduled(scenario, new Schedule(3));
        var problem = new DesignProblem(prior, Bound.Variance(0.5));

        var result = new Planner().CompareFilters(problem, scenario, [new("kalman", new KalmanFilter())]).Filters.Single();

        Near(Exact.Design(problem).Cost, result.Cost, 1e-9);
        Near(1, result.TrueRatio, 1e-5);
        Assert.Equal(result.Cost, result.CalibratedCost);
    }

    [Fact]
    public void SaveReport_AUsersOwnFilter_IsComparedAndItsNameStaysText()
    {
        using var services = new ServiceCollection().AddKeyedSingleton<IFilter, ExtendedKalmanFilter>("<b>mine").BuildServiceProvider();
        var file = ProblemFile.Load(services, Problem(OwnFilter));

        var comparison = new Planner().CompareFilters(file, Named(file, "<b>mine", "ekf"));
        comparison.SaveReport(folder["report"]);

        Assert.Equal(comparison.Filters[1].CalibratedCost, comparison.Filters[0].CalibratedCost);
        var saved = JsonNode.Parse(File.ReadAllText(folder["report/compare.json"]));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(comparison.ToJson()), saved));
        Assert.DoesNotContain("<b>mine", File.ReadAllText(folder["report/report.html"]));
        Assert.All(["cost.png", "errors.png", "compare.csv"], name => Assert.True(File.Exists(folder[$"report/{name}"])));
    }

    [Fact]
    public void CompareFilters_AtItsTimeLimitOrCancelled_SaysSoOrThrows()
    {
        var file = ProblemFile.Load(Problem(OwnFilter));
        using var timed = new SteppingClock(TimeSpan.FromSeconds(1)).Use();

        var comparison = new Planner().CompareFilters(file, Named(file, "etkf"), new() { TimeLimit = TimeSpan.FromSeconds(1) });

        Assert.Null(comparison.Filters[0].CalibratedCost);
        Assert.Contains("stopped", comparison.Filters[0].Reason);
        Assert.Throws<OperationCanceledException>(() => new Planner().CompareFilters(file, Named(file, "etkf"), null, new(canceled: true)));
    }

    [Theory]
    [InlineData("--filters entkf", "is not known")]
    [InlineData("--filters ukf:members=3", "ukf.members: is not a known field")]
    [InlineData("--filters enkf:members=1", "enkf.members: must be between 2")]
    [InlineData("--filters enkf:seed=1", "All take the file's seed")]
    [InlineData("--filters enkf,enkf", "has the name 'enkf' more than once")]
    [InlineData("--filters enkf --budget 3", "which a budget or a count would fix")]
    [InlineData("--filters enkf --repeat 3", "does not go with --filters")]
    [InlineData("--time-limit 3", "goes with --filters")]
    public void Compare_WhatHasNoMeaning_IsRefused(string options, string message)
    {
        var outcome = Outcome.Of(["compare", Problem(OwnFilter), .. options.Split(' ')]);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void CompareFilters_NoModelOrNoCommonBound_IsRefused()
    {
        var history = ProblemFile.Load(Shared.Example("valley/problem.json"));
        var relative = ProblemFile.Load(Problem(OwnFilter, bound: "\"fractionOfPrior\": 0.5"));

        Refused(() => new Planner().CompareFilters(history, Named(history, "ekf")), "must be 'model'");
        Refused(() => new Planner().CompareFilters(relative, Named(relative, "ekf")), "each filter's own prior");
    }

    private static Dictionary<string, IFilter> Named(ProblemFile file, params string[] names) =>
        names.ToDictionary(name => name, file.FindFilter);

    private string Problem(string filter, int spread = 1, int substeps = 1, string bound = "\"variance\": 0.3") => folder.Write(
        "problem.json",
        $$"""
        {"prior": {"kind": "model", "model": {"name": "lorenz63", "substeps": {{substeps}}}, "mean": [1, 1, 20], "covariance": {{spread}},
                   "filter": {{filter}}, "testMembers": 2000},
         "bound": { {{bound}} } }
        """);
}
