using System.Text.Json.Nodes;

namespace Acuity.Tests.Cli;

/// <summary>Standing networks and running filters, through the tool.</summary>
public sealed class StandingTests : IDisposable
{
    private static readonly string Rod = Shared.Example("rod/problem.json");

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Design_OneUpdateOnAModel_SaysSoAndPointsToStanding()
    {
        var ofAModel = Outcome.Of("design", Pair()).Output.Split('\n')[0];

        Assert.EndsWith("This covers the first window alone: for a filter that runs on, ask for --standing.", ofAModel);
        Assert.DoesNotContain("standing", Outcome.Of("design", Shared.Example("seasons.json")).Output);
    }

    [Fact]
    public void Design_StandingInWindowsOfThreeSteps_HasOneSensorADeviceAndRunsAtItsRatio()
    {
        var problem = Pair(steps: 3);

        var design = Outcome.Of("design", problem, "--standing", "--installed", "m2=0.5", "--calibrate", "--json");
        var inSingleSteps = Outcome.Of("design", Pair(), "--standing", "--installed", "m2=0.5", "--json");
        var saved = folder.Write("design.json", design.Output);
        var run = Outcome.Of("run", problem, "--design", saved, "--cycles", "60", "--json").Json;
        var assessed = Outcome.Of("assess", problem, "--design", saved, "--json");

        Assert.Equal((0, "", 2), (design.Status, design.Error, design.Json["sensors"]!.AsArray().Count));
        Near((double)inSingleSteps.Json["cost"]!, (double)design.Json["cost"]!, 1e-9);
        Near((double)design.Json["ratio"]!, (double)run["cycles"]![59]!["ratio"]!, 1e-7);
        Near((double)design.Json["ratio"]!, (double)assessed.Json["ratio"]!, 1e-12);
        Assert.Contains("made as a standing network", assessed.Error);
    }

    [Fact]
    public void Run_AStandingProblem_DesignsOnceAndHoldsIt()
    {
        var run = Outcome.Of("run", Pair(), "--standing", "--prune", "--max-precision", "50", "--cycles", "40", "--json").Json;
        var impossible = Outcome.Of("run", Pair(), "--standing", "--max-precision", "0.01");

        Assert.Single(Cycles(run).Select(cycle => (double)cycle["cost"]!).Distinct());
        Near(1, (double)Cycles(run)[^1]["ratio"]!, 1e-5);
        Assert.Equal(3, impossible.Status);
    }

    [Fact]
    public void Run_Pruned_ReadsFewerSensors()
    {
        double Sensors(params string[] more) =>
            (double)Outcome.Of(["run", Pair(), "--max-precision", "50", "--cycles", "5", "--json", .. more]).Json["meanSensors"]!;

        Assert.InRange(Sensors("--prune"), 1, Sensors() - 0.2);
    }

    [Fact]
    public void Run_UnderACount_SaysThatTheBoundIsMissedAndByWhatScale()
    {
        string[] command = ["run", Pair(limit: 0.01), "--count", "1", "--noise", "1", "--cycles", "5"];

        var json = Outcome.Of([.. command, "--json"]).Json;

        var scale = Cycles(json).Average(cycle => (double)cycle["scale"]!);
        Assert.InRange(scale, 20, 200);
        Near(Cycles(json).Average(cycle => (double)cycle["nees"]!), (double)json["meanNees"]!, 1e-12);
        Assert.Equal(["s1", "s2"], json["states"]!.AsArray().Select(state => (string?)state!["name"]));
        var verdict = Invariant($"0 of 5 windows met the bound. The budget or the count held the posterior at {scale:G4}");
        Assert.StartsWith(verdict, Outcome.Of(command).Output);
    }

    [SharedFact]
    public void Run_InstrumentsThatCannotMeetTheBound_DoTheirBest()
    {
        var run = Outcome.Of("run", Shared.Path("standing/loop/rod-tight.json"), "--cycles", "30", "--json").Json;

        Assert.InRange((double)Cycles(run)[^1]["ratio"]!, 1.24, 1.24 * 1.1);
    }

    [Fact]
    public void Run_AnOverconfidentFilter_IsWarnedOf()
    {
        var run = Outcome.Of("run", Pair(filter: """{"name": "enkf", "members": 4}"""), "--json");

        Assert.Contains("The filter is overconfident", run.Error);
        Assert.Contains("members", (string?)run.Json["warnings"]![0]);
    }

    [Fact]
    public void OtherCommands_Standing_AgreeWithDesign()
    {
        string[] problem = [Pair(), "--standing", "--json"];
        var cost = (double)Outcome.Of(["design", .. problem]).Json["cost"]!;

        var compared = Outcome.Of(["compare", .. problem, "--repeat", "1"]).Json["backends"]!.AsArray();
        var swept = Outcome.Of(["sweep", .. problem, "--from", "1", "--to", "2", "--points", "2"]).Json["points"]![0]!;
        Outcome.Of("export", Pair(), "--standing", "--out", folder["pair.dat-s"]);

        Assert.Equal(["direct", "sdp"], compared.Select(each => (string?)each!["form"]));
        Assert.All(compared.Append(swept), each => Near(cost, (double)each!["cost"]!, 1e-3));
        Near(cost, (double)Outcome.Of("sdp", folder["pair.dat-s"], "--json").Json["objective"]!, 1e-5);
    }

    [Theory]
    [InlineData("design")]
    [InlineData("assess")]
    [InlineData("design", "--max-precision", "0")]
    [InlineData("assess", "--installed", "m1=1")]
    public void Report_OfAFilterThatNeedsSensorsToSettle_HasNoNumberThatIsNone(params string[] command)
    {
        var outcome = Outcome.Of([command[0], Pair(growth: 1.2), "--standing", .. command[1..], "--out", folder["report"]]);

        Assert.Equal(command.Contains("0") ? 3 : 0, outcome.Status);
        var tables = Directory.GetFiles(folder["report"], $"{command[0]}.*").Select(File.ReadAllText);
        Assert.All(tables.Append(outcome.Output), text => Assert.DoesNotMatch("NaN|Infinity|∞", text));
    }

    [Fact]
    public void Assess_WhereNoChangeLetsTheErrorSettle_NamesNoBestSensor()
    {
        var blind = Outcome.Of("assess", Pair(growth: 1.2, more: """, "sensors": {"maxPrecision": [1, 0]}"""), "--standing").Output;
        var vital = Outcome.Of("assess", Pair(growth: 1.2), "--standing", "--installed", "m2=1").Output;

        Assert.Contains("No one further sensor would let the error settle.", blind);
        Assert.Contains("Without any one of these sensors, the error would never settle.", vital);
        Assert.DoesNotContain("missed least", vital);
    }

    [Fact]
    public void Standing_WhatHasNoMeaning_IsRefusedWithTheReason()
    {
        static void IsRefused(string reason, params string[] command)
        {
            var outcome = Outcome.Of(command);
            Assert.Equal(2, outcome.Status);
            Assert.Contains(reason, outcome.Error);
        }

        var history = Shared.Example("valley/readings.csv");
        var unevenCosts = Pair(steps: 2, more: """, "sensors": {"cost": [1, 1, 1, 2]}""");
        IsRefused("needs a prior of the kind 'model'", "design", "--readings", history, "--std", "1", "--standing");
        IsRefused("differs from step to step for m2", "design", unevenCosts, "--standing");
        IsRefused("nothing to choose", "run", Rod, "--design", "design.json", "--prune");
        IsRefused("standing", "design", Pair(more: """, "standing": "yes" """));
    }

    private static JsonNode[] Cycles(JsonNode run) => [.. run["cycles"]!.AsArray().OfType<JsonNode>()];

    private string Pair(int steps = 1, double limit = 0.4, double growth = 0.9, string filter = """{"name": "ukf"}""", string more = "") =>
        folder.Write($"{Guid.NewGuid():N}.json", Invariant($$"""
            {
              "prior": {
                "kind": "model", "mean": [0, 0], "covariance": 0.2, "steps": {{steps}}, "filter": {{filter}},
                "model": {
                  "name": "linear", "transition": [[0.8, 0], [0.1, {{growth}}]], "sensorMatrix": [[1, 0], [0, 1]],
                  "processNoise": [[1, 0.95], [0.95, 1]]
                }
              },
              "bound": {"variance": {{limit}}} {{more}}
            }
            """));
}
