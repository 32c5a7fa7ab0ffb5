using System.Text.Json;
using System.Text.Json.Nodes;
using Acuity.Numerics;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Tests.Cli;

/// <summary>Localisation by the coordinates in a file.</summary>
public sealed class LocalizationTests : IDisposable
{
    private const string TooFew = "members are few for";
    private const string Ensemble = """ "kind": "ensemble", "states": "states.csv", "measurements": "read.csv" """;

    private readonly Folder folder = new();
    private readonly Matrix<double> states = (4 * new Random(1).Noise(12, 24)).PointwiseRound() / 4;
    private readonly Matrix<double> readings;

    /// <summary>Cell k lies at x = k, and gauge k reads the mean of cells 2k and 2k + 1. The table of places is in reverse.</summary>
    public LocalizationTests()
    {
        readings = Matrix<double>.Build.Dense(12, 12, (member, gauge) => (states[member, 2 * gauge] + states[member, (2 * gauge) + 1]) / 2);
        folder.Write("states.csv", string.Join(',', Lists.Of(24, cell => $"cell{cell}")), states);
        folder.Write("read.csv", string.Join(',', Lists.Of(12, gauge => $"gauge{gauge}")), readings);
        string[] rows = [.. Lists.Of(24, cell => $"cell{cell},{cell},0"), .. Lists.Of(12, gauge => $"gauge{gauge},{2 * gauge}.5,0")];
        folder.Write("places.csv", string.Join('\n', rows.Append("name,x,y").Reverse()));
        folder.Write("globe.csv", string.Join('\n', rows.Prepend("name,lon,lat")));
        folder.Write("short.csv", string.Join('\n', rows.Skip(1).Prepend("name,x,y")));
    }

    private static Matrix<double> Gauges => (2 * Letkf.Line(12)) + 0.5;

    public void Dispose() => folder.Dispose();

    [SharedTheory]
    [InlineData("problem.json", 109.517456)]
    [InlineData("mean-variance.json", 100.605604)]
    public void Design_TheReferenceEnsemble_CostsWhatItsTaperedCovarianceDoes(string name, double cost)
    {
        var json = Outcome.Of("design", Shared.Path($"scale/supplied/{name}"), "--json").Json;

        Assert.Equal("optimal", (string?)json["status"]);
        Near(cost, (double)json["cost"]!, 1e-6);
        Assert.Equal("cell200", (string?)json["sensors"]![199]!["name"]);
    }

    [Fact]
    public void Load_ALocalization_TapersEachCovarianceByTheDistanceOfItsNames()
    {
        var plain = Prior.FromEnsemble(states, readings);
        var cross = plain.StateFactor * plain.MeasurementFactor.Transpose();
        var expected = cross.MapIndexed((cell, gauge, value) => value * Letkf.Taper(Math.Abs(cell - Gauges[gauge, 0]) / 3));

        var file = Load($"{Ensemble}, \"localization\": 3");

        Near(expected, file.Problem.Prior.StateFactor * file.Problem.Prior.MeasurementFactor.Transpose());
        Assert.Equal(plain.StateMeans, file.Problem.Prior.StateMeans);
        Assert.DoesNotContain(file.Warnings, warning => warning.Contains(TooFew));
    }

    [Fact]
    public void Load_LongitudesAndLatitudes_TakesTheHalfWidthInKilometres()
    {
        var kilometres = Invariant($"{3 * Math.Tau * 6371 / 360}");

        var onTheGlobe = Load($"{Ensemble}, \"localization\": {kilometres}", "globe.csv").Problem;
        var onALine = Load($"{Ensemble}, \"localization\": 3").Problem;

        Near(Exact.Design(onALine).Cost, Exact.Design(onTheGlobe).Cost, 1e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Design_TheOptions_AskWhatTheLibraryDoesAndSayHow(bool isLocal)
    {
        var plain = Prior.FromEnsemble(states, readings);
        var prior = isLocal ? Prior.ForLocalAnalysis(plain, Letkf.Line(24), Gauges, 3) : Prior.Tapered(plain, Letkf.Line(24), Gauges, 3);
        var expected = new Planner().Answer(new DesignProblem(prior, Bound.MeanVariance(0.81)));
        string[] tables = ["--states", folder["states.csv"], "--measurements", folder["read.csv"], "--stations", folder["places.csv"]];
        string[] kind = isLocal ? ["--local-analysis"] : [];

        var json = Outcome.Of(["design", .. tables, "--localization", "3", .. kind, "--rms", "0.9", "--json"]).Json;

        Near(expected.Design.Cost, (double)json["cost"]!, 1e-6);
        Assert.Contains(expected.Notes, note => note.Contains(isLocal ? "analysed by itself" : "covariances were tapered"));
    }

    /// <summary>The states are independent, so all that an unlocalised gain draws from far gauges is error.</summary>
    [Theory]
    [InlineData("")]
    [InlineData(", \"localAnalysis\": true")]
    public void Validate_HeldOutMembers_AreEstimatedWithTheLocalisation(string kind)
    {
        var precisions = Lists.Of(12, _ => 100.0);
        double? TrueRatio(ProblemFile file) => file.Validator.Validate(file.Problem, precisions).Ratio;

        var localised = TrueRatio(Load($"{Ensemble}, \"localization\": 0.7{kind}"));
        var plain = TrueRatio(Load(Ensemble));

        Assert.InRange(localised!.Value, 0.5, 0.75 * plain!.Value);
    }

    [Fact]
    public void Load_ADesignForTheOtherKind_IsNotTakenAsProven()
    {
        var local = Load($"{Ensemble}, \"localization\": 3, \"localAnalysis\": true");
        var saved = folder.Write("design.json", new Planner().Answer(local).ToJson());

        Assert.Equal(DesignStatus.Optimal, DesignFile.Load(saved, local.Problem).Status);
        Assert.NotEqual(DesignStatus.Optimal, DesignFile.Load(saved, Load(Ensemble).Problem).Status);
    }

    [Fact]
    public void Load_ALinearModelWithALocalization_TakesTheCoordinatesOfTheSites()
    {
        const string Prior = """
            "kind": "model", "mean": [0, 0], "covariance": 1, "filter": {"name": "letkf", "localization": 1},
            "model": {"name": "linear", "states": ["cell9", "cell0"], "sensors": ["gauge4"], "transition": [[1, 0], [0, 1]],
                      "sensorMatrix": [[1, 1]]}
            """;

        var prior = Load(Prior).Problem.Prior;
        var variances = Posterior.Variances(prior, [100]);

        Assert.InRange(variances[0], 0, 0.9 * Posterior.Variances(prior, [0])[0]);
        Assert.Equal(Posterior.Variances(prior, [0])[1], variances[1]);
    }

    [Fact]
    public void Load_AUsersFilterWithALocalizationOfItsOwn_NeedsNoCoordinates()
    {
        Func<JsonElement, IFilter> make = _ => new ExtendedKalmanFilter();
        using var services = new ServiceCollection().AddKeyedSingleton("mine", make).BuildServiceProvider();
        const string Problem = """
            {"prior": {"kind": "model", "model": {"name": "lorenz63"}, "mean": [1, 1, 1], "covariance": 1,
                       "filter": {"name": "mine", "localization": 2}}, "bound": {"variance": 1}}
            """;

        Assert.IsType<ExtendedKalmanFilter>(ProblemFile.Load(services, folder.Write("problem.json", Problem)).Scenario!.Filter);
        Refused(() => ProblemFile.Load(folder.Write("problem.json", Problem.Replace("mine", "letkf"))), "prior.filter.localization: needs");
    }

    [Fact]
    public void Warnings_HalfAsManyMembersAsStatesAndNoCure_SayToLocalise()
    {
        IReadOnlyList<string> WarningsOn(JointPrior prior) => new Planner().Assess(new DesignProblem(prior, Bound.Variance(9))).Warnings;
        JointPrior OfAModel(EnsembleOptions options) =>
            Letkf.Lorenz(20, new EnsembleTransformFilter(options)).Forecast(new Random(1)).Prior;

        Assert.Contains($"12 {TooFew} 24 states, and nothing is localised", Assert.Single(Load(Ensemble).Warnings));
        Assert.Contains(TooFew, Assert.Single(WarningsOn(OfAModel(new() { Members = 10 }))));
        Assert.Empty(WarningsOn(OfAModel(new() { Members = 11 })));
        Assert.Empty(WarningsOn(OfAModel(new() { Members = 10, Localization = 2 })));
        Assert.Empty(WarningsOn(Prior.FromReadings(states)));
        Assert.Empty(Load($"{Ensemble}, \"shrinkage\": 0.3").Warnings);
    }

    [Theory]
    [InlineData(", \"localization\": 3", null, "prior.localization: needs the places")]
    [InlineData(", \"localization\": 3", "short.csv", "short.csv: has no place for cell0")]
    [InlineData(", \"localization\": -1", "places.csv", "prior.localization: must be a positive number")]
    [InlineData(", \"localAnalysis\": true", "places.csv", "prior.localization: is needed for a local analysis")]
    [InlineData(", \"localization\": 3, \"shrinkage\": 0.1", "places.csv", "Give only one of the two")]
    public void Load_ALocalizationThatCannotBeMade_SaysWhy(string fields, string? places, string message) =>
        Refused(() => Load(Ensemble + fields, places), message);

    [Theory]
    [InlineData("design tracking.json --localization 3")]
    [InlineData("design --readings valley/readings.csv --std 1 --local-analysis")]
    [InlineData("design --survey moor/peat.csv --std 1 --localization 3")]
    public void Design_LocalizationOfAnotherPrior_IsRefused(string line)
    {
        var outcome = Outcome.OfLine(line);

        Assert.Equal(2, outcome.Status);
        Assert.Contains("goes with an ensemble", outcome.Error);
    }

    [Theory]
    [InlineData(10_001, "\"etkf\", \"localization\": 4", "prior.model.size: must be between 4 and 10000, but is 10001. Only the filter")]
    [InlineData(10_001, "\"letkf\"", "with a localization takes more")]
    [InlineData(1_000_001, "\"letkf\", \"localization\": 4", "must be between 4 and 1000000")]
    [InlineData(8000, "\"etkf\", \"localization\": 4", "prior.filter.localization: would form 16000 × 16000 values")]
    public void Load_MoreStatesThanTheFilterTakes_IsRefused(int size, string filter, string message)
    {
        var mean = new JsonArray([.. Lists.Of(Math.Min(size, 8000), _ => (JsonNode)1)]).ToJsonString();
        var prior = $$"""
            "kind": "model", "model": {"name": "lorenz96", "size": {{size}}}, "mean": {{mean}}, "covariance": 1,
            "filter": {"members": 5, "name": {{filter}}}
            """;

        Refused(() => Load(prior, null), message);
    }

    private ProblemFile Load(string prior, string? places = "places.csv")
    {
        var sites = places is null ? "" : $$""", "sites": {"coordinates": "{{places}}"}""";
        return ProblemFile.Load(folder.Write("problem.json", $$"""{"prior": { {{prior}} }, "bound": {"meanVariance": 0.8}{{sites}} }"""));
    }
}
