using System.Globalization;
using System.Text.Json.Nodes;

namespace Acuity.Tests.Cli;

public sealed class HorizonTests : IDisposable
{
    private const string Orchard = "--readings orchard/year.csv --rms 0.8";
    private const string Purchase = $"design {Orchard} --instrument logger:0.3:150 --calibrate";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("30", "30", 30, null)]
    [InlineData("30d", "\"30d\"", null, 30.0)]
    public void Design_AHorizonAsAnOptionOrInTheFile_GivesTheSameRecord(string option, string field, int? rows, double? days)
    {
        var readings = JsonValue.Create(Shared.Example("orchard/year.csv")).ToJsonString();
        var problem = $$"""{"prior": {"kind": "readings", "file": {{readings}}}, "bound": {"meanVariance": 0.64}, "horizon": {{field}}}""";

        var byOption = Outcome.OfLine($"design {Orchard} --validate --horizon {option} --json").Json["validation"]!;
        var byFile = Outcome.Of("design", folder.Write("problem.json", problem), "--validate", "--json").Json["validation"]!;

        Assert.Equal((rows, days), ((int?)byOption["horizon"]!["rows"], (double?)byOption["horizon"]!["days"]));
        Assert.Equal(byOption["horizon"]!.ToJsonString(), byFile["horizon"]!.ToJsonString());
        Assert.Equal(("2023-12-02", "2023-12-31"), ((string?)byFile["record"]![7]!["from"], (string?)byFile["record"]![7]!["to"]));
    }

    [Theory]
    [InlineData("--horizon 30", "--horizon: goes with --calibrate or --validate")]
    [InlineData("--calibrate --horizon soon", "must be a number of rows such as 365, a span of time such as 90d or 12h, or none")]
    [InlineData("--calibrate --horizon 0", "must be a number of rows")]
    [InlineData("--calibrate --horizon 0d", "must be above 0")]
    public void Design_ABadHorizon_IsRefused(string options, string message)
    {
        var outcome = Outcome.OfLine($"design {Orchard} {options}");

        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void Design_NoHorizon_IsTheDesignThatWasSavedBeforeThereWereAny()
    {
        var saved = JsonNode.Parse(File.ReadAllText(Shared.Fixture("design-resampled.json")))!;

        var answer = Outcome.OfLine($"{Purchase} --horizon none --json").Json;

        Assert.Equal(saved["sensors"]!.ToJsonString(), answer["sensors"]!.ToJsonString());
        Assert.Equal((string?)saved["validation"]!["note"], (string?)answer["validation"]!["note"]);
    }

    [Fact]
    public void Estimate_ADesignCalibratedForwards_KeepsNearItsReadingsAndAnOlderOneKeepsItsGain()
    {
        var file = ProblemFile.FromReadings(Shared.Example("orchard/year.csv"), 0.8);
        var forwards = folder.Write("design.json", Outcome.OfLine($"{Purchase} --json").Output);
        var older = Shared.Fixture("design-resampled.json");
        double[] row = [.. Enumerable.Range(0, 10).Select(station => station % 2 == 0 ? 0.0 : 20)];
        var names = file.History!.ColumnNames!;
        var readings = folder.Write("new.csv", $"time,{string.Join(',', names)}\n2024-01-01,{string.Join(',', row)}\n");
        double[] Estimates(string design)
        {
            var cells = Outcome.OfLine($"estimate {Orchard} --design {design} --new {readings} --out -").Output.Split('\n')[1].Split(',');
            return [.. Enumerable.Range(0, 10).Select(station => double.Parse(cells[1 + (2 * station)], CultureInfo.InvariantCulture))];
        }

        var adapted = Estimates(forwards);
        var plain = Estimates(older);

        Assert.All(DesignFile.Load(forwards, file.Problem).UsedSensors, used => Assert.InRange(adapted[used] - row[used], -0.301, 0.301));
        var byTheGain = new Estimator(file.Problem, DesignFile.Load(older, file.Problem).Precisions).Estimate(row);
        Near(Values([.. byTheGain.Values]), Values(plain), 1e-5);
    }

    [Fact]
    public void Estimate_AForwardDesignOnAnEnsemble_SaysThatItGivesThePlainEstimates()
    {
        var design = folder.Write("design.json", Outcome.OfLine($"{Purchase} --json").Output);
        var names = string.Join(',', Enumerable.Range(1, 10).Select(station => $"T{station}"));
        var members = folder.Write("members.csv", names, new Random(1).Noise(40, 10));

        var outcome = Outcome.OfLine($"estimate --states {members} --measurements {members} --design {design} --new {members} --out -");

        Assert.Equal(0, outcome.Status);
        Assert.Contains("but this problem has none. So these are plain Kalman estimates.", outcome.Error);
    }

    [Theory]
    [InlineData("""{"limits": [1], "widening": 1}""", "estimator.limits")]
    [InlineData("""{"limits": [1, 1, 1, 1, 1, 1, 1, 1, 1, -1], "widening": 1}""", "estimator.limits")]
    [InlineData("""{"limits": [1, 1, 1, 1, 1, 1, 1, 1, 1, null], "widening": 0}""", "estimator.widening")]
    public void Load_ASpoiltEstimator_IsRefusedWithItsPlace(string estimator, string place)
    {
        var saved = JsonNode.Parse(File.ReadAllText(Shared.Fixture("design-resampled.json")))!;
        saved["estimator"] = JsonNode.Parse(estimator);
        var problem = ProblemFile.FromReadings(Shared.Example("orchard/year.csv"), 0.8).Problem;

        Refused(() => DesignFile.Load(folder.Write("design.json", saved.ToJsonString()), problem), "design.json", place);
    }
}
