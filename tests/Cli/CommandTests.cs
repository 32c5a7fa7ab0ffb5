using Acuity.Tests.Formats;

namespace Acuity.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private static readonly string Valley = Shared.Example("valley/problem.json");

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Help_OfACommand_UsesTheToolsName() => Assert.Contains("acuity design [<PROBLEM>]", Outcome.Of("design", "--help").Output);

    [SharedFact]
    public void Design_MoleneReadings_PrintsTheKnownCost()
    {
        var readings = Shared.Path("data/molene-temperature/readings.csv");
        var outcome = Outcome.Of("design", "--readings", readings, "--std", "1", "--max-precision", "25", "--gaps", "zero");
        Assert.Equal(0, outcome.Status);
        Assert.StartsWith("Optimal: 17 of 43 sensors meet the bound at a cost of 3.46755.", outcome.Output);
        Assert.Contains("Noise std", outcome.Output);
    }

    [Fact]
    public void Design_Json_HasTheContractsFieldsAndWarnsElsewhere()
    {
        var outcome = Outcome.Of("design", "--prune", Valley, "--keep", "Oak,Elm@1", "--validate", "--json");
        var json = outcome.Json;
        Assert.Equal(
            "status cost lowerBound ratio backend iterations seconds sensors pruning validation madeFor warnings",
            string.Join(' ', json.AsObject().Select(field => field.Key)));
        Assert.Equal(
            ("optimal", "interior-point", 24), ((string?)json["status"], (string?)json["backend"], json["sensors"]!.AsArray().Count));
        Assert.Equal(("Alder", 1), ((string?)json["sensors"]![0]!["name"], (int)json["sensors"]![0]!["step"]!));
        Assert.Equal(json["sensors"]!.AsArray().Count(sensor => (double)sensor!["precision"]! > 0), (int)json["pruning"]!["sensors"]!);
        Assert.Equal(730, (int)json["validation"]!["samples"]!);
        Assert.Contains("gaps", outcome.Error);
    }

    [Fact]
    public void Design_CalibratedAndPruned_ReportsTheChosenDesignsHistory()
    {
        var json = Outcome.Of("design", Valley, "--calibrate", "--prune", "smallest", "--json").Json;
        Assert.InRange((double)json["validation"]!["ratio"]!, 0, 1);
        Assert.Equal((double)json["cost"]!, (double)json["pruning"]!["history"]!.AsArray()[^1]!["cost"]!);
    }

    [Theory]
    [InlineData("design")]
    [InlineData("design", "--prune", "--calibrate")]
    [InlineData("compare", "--repeat", "1")]
    public void Command_Infeasible_ExitsThreeWithTheBestRatio(params string[] words)
    {
        var outcome = Outcome.Of([words[0], Valley, .. words[1..], "--max-precision", "0.01", "--json"]);
        var design = outcome.Json["backends"]?[0] ?? outcome.Json;
        Assert.Equal((3, "infeasible"), (outcome.Status, (string?)design["status"]));
        Assert.True((double)design["bestRatio"]! > 1);
        Assert.Contains("caps", (string?)design["reason"]);
    }

    [Theory]
    [InlineData("absent.json: there is no such file", "design", "absent.json")]
    [InlineData("needs either a problem file or --readings", "design")]
    [InlineData("--std: is needed", "design", "--readings", "r.csv")]
    [InlineData("--std: must be a number", "design", "--readings", "r.csv", "--std", "1,5")]
    [InlineData("--backend: must be one of interior-point, admm", "design", "VALLEY", "--backend", "cvx")]
    [InlineData("--keep: goes with --prune", "design", "VALLEY", "--keep", "Oak")]
    [InlineData("Did you mean 'Oak'?", "design", "VALLEY", "--prune", "--keep", "Oka")]
    [InlineData("--jsno", "design", "VALLEY", "--jsno")]
    [InlineData("--points: must be between", "sweep", "VALLEY", "--from", "1", "--to", "2", "--points", "0")]
    [InlineData("problem.json, prior.kind: must be 'model'", "run", "VALLEY")]
    [InlineData("use the reduced form", "export", "VALLEY", "--form", "paper", "--out", "never.dat-s")]
    [InlineData("desing", "desing")]
    public void Command_BadInput_ExitsTwoWithAMessage(string message, params string[] words)
    {
        var outcome = Outcome.Of([.. words.Select(word => word == "VALLEY" ? Valley : word)]);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void Sweep_IntoTheInfeasible_ReportsEveryPoint()
    {
        var outcome = Outcome.Of("sweep", Valley, "--from", "0.9", "--to", "0.01", "--points", "3", "--json");
        Assert.Equal(0, outcome.Status);
        Assert.Equal(
            [(0.9, "optimal"), (0.455, "optimal"), (0.01, "infeasible")],
            outcome.Json["points"]!.AsArray().Select(point => ((double)point!["scale"]!, (string)point["status"]!)));
    }

    [Fact]
    public void Compare_BothBackEnds_Agree()
    {
        var backends = Outcome.Of("compare", Shared.Example("paper/enkf-q1.json"), "--repeat", "2", "--json").Json["backends"]!.AsArray();
        Assert.Equal(["interior-point", "admm"], backends.Select(design => (string?)design!["backend"]));
        Near((double)backends[0]!["cost"]!, (double)backends[1]!["cost"]!, 1e-3);
    }

    [Fact]
    public void Run_SameSeed_GivesTheSameCyclesAndStartsWithThePlainDesign()
    {
        string[] words = ["run", Shared.Example("tracking.json"), "--cycles", "4", "--json"];
        var outcome = Outcome.Of(words);
        Assert.Equal(outcome, Outcome.Of(words));
        Assert.Equal(4, outcome.Json["cycles"]!.AsArray().Count);
        Assert.Equal((double)Outcome.Of("design", words[1], "--json").Json["cost"]!, (double)outcome.Json["cycles"]![0]!["cost"]!);
    }

    [Fact]
    public void Export_ThenSdp_GivesTheDesignsCost()
    {
        Assert.Equal(0, Outcome.Of("export", Valley, "--out", folder["v.dat-s"]).Status);
        Near(
            (double)Outcome.Of("design", Valley, "--json").Json["cost"]!,
            (double)Outcome.Of("sdp", folder["v.dat-s"], "--json").Json["objective"]!,
            1e-5);
    }

    [Theory]
    [InlineData(SdpaTests.Sample, "150", "optimal", 0)]
    [InlineData(SdpaTests.Sample, "1", "failed", 4)]
    [InlineData("1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n", "150", "primalInfeasible", 3)]
    [InlineData("1\n1\n1\n-1\n1 1 1 1 1\n", "150", "dualInfeasible", 3)]
    public void Sdp_EachOutcome_HasItsStatusAndExit(string text, string iterations, string status, int exit)
    {
        var outcome = Outcome.Of("sdp", folder.Write("p.dat-s", text), "--max-iterations", iterations, "--json");
        Assert.Equal((status, exit), ((string?)outcome.Json["status"], outcome.Status));
    }
}
