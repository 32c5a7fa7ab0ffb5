using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Acuity.Tests.Formats;
using static Acuity.Tests.Tiny;

namespace Acuity.Tests.Cli;

/// <summary>Each option changes the answer as its help says.</summary>
public sealed partial class OptionTests : IDisposable
{
    private const string Design = "design --readings r.csv --json";
    private const string Hourly = "time,a,b,c\n2020-01-01 00:00,1,5,2\n2020-01-01 01:00,3,4,-9\n2020-01-02 00:00,2,7,1\n";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryOption_IsUsedInATestOfTheTool()
    {
        var commands = "inspect design assess estimate sweep compare run sdp export".Split(' ');
        var help = Outcome.Of("--help").Output + string.Concat(commands.Select(command => Outcome.Of(command, "--help").Output));
        var tests = string.Concat(Directory.GetFiles(Path.Combine(Shared.Root, "tests", "Cli"), "*.cs").Select(File.ReadAllText));
        var options = Option().Matches(help).Select(match => match.Groups[1].Value).Distinct().ToList();
        Assert.InRange(options.Count, 54, int.MaxValue);
        Assert.All(options, option => Assert.Matches($"{option}[ \"]", tests));
    }

    [Fact]
    public void Version_IsThatOfTheLibrary()
    {
        // In this process the option would report the test host's version.
        var start = new ProcessStartInfo("dotnet", [typeof(Acuity.Cli.Tool).Assembly.Location, "--version"]);
        start.RedirectStandardOutput = true;
        using var tool = Process.Start(start)!;
        Assert.StartsWith(typeof(Planner).Assembly.GetName().Version!.ToString(3), tool.StandardOutput.ReadToEnd());
    }

    [Theory]
    [InlineData(Hourly, "--columns a,c", "3 rows of 2 stations")]
    [InlineData(Hourly, "--drop a,b", "3 rows of 1 station")]
    [InlineData(Hourly, "--every 1d", "2 rows of 3 stations")]
    [InlineData(Hourly, "--missing -9", "1 gap")]
    [InlineData("day,a\n01/02/2020,1\n02/03/2020,3\n", "--dates dmy", "from 2020-02-01 to 2020-03-02")]
    [InlineData("day,a\n01/02/2020,1\n02/03/2020,3\n", "--dates mdy", "from 2020-01-02 to 2020-02-03")]
    [InlineData("d,s,t,p\n2020-01-01,A,1,5\n2020-01-01,B,2,7\n2020-01-02,A,3,6\n2020-01-02,B,4,9\n", "--long d,s,p", "2 rows of 2")]
    [InlineData("7,9\n1.5,2\n3,4.5\n2,2\n", "--header yes", "3 rows of 2 stations")]
    [InlineData("7,9\n1.5,2\n3,4.5\n2,2\n", "--header no", "4 rows of 2 stations")]
    [InlineData("t,a\n1,5\n2,3\n4,6\n8,1\n9,2\n15,4\n18,8\n30,1\n", "--labels yes", "8 rows of 1 station")]
    [InlineData("t,a\n1,5\n2,3\n4,6\n8,1\n9,2\n15,4\n18,8\n30,1\n", "--labels no", "8 rows of 2 stations")]
    [InlineData("a,b\n1.5,2\n3,\n2,7\n", "--as readings", "1 gap")]
    [InlineData("a,b\n1.5,2\n3,\n2,7\n", "--as matrix", "cannot be used as it is")]
    public void Inspect_AnOptionOfReading_ChangesTheTable(string text, string option, string said) =>
        Assert.Contains(said, Run($"inspect {option}", folder.Write("t.csv", text)).Output);

    [Fact]
    public void Decimal_CommaOrPoint_ChangesTheValuesAThousandfold()
    {
        var path = folder.Write("t.csv", "a\tb\n1,234\t5,678\n2,345\t6,189\n");
        double Error(string mark) => (double)Run($"assess --json --decimal {mark} --readings", path).Json["rms"]!;
        Near(1000 * Error("comma"), Error("point"), 1e-9);
    }

    [Fact]
    public void SheetAndVariable_ChooseWhatIsRead()
    {
        var book = folder.Write("t.xlsx", BinaryTableTests.Workbook(("One", [["a"], [1], [2]]), ("Two", [["a"], [3], [9], [4]])));
        Assert.Contains("3 rows of 1 station", Run("inspect --sheet Two", book).Output);

        using (var zip = ZipFile.Open(folder["t.zip"], ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(History, "long.csv");
            zip.CreateEntryFromFile(folder.Write("t.csv", Hourly), "short.csv");
        }

        Assert.Contains("3 rows of 3 stations", Run("inspect --variable short.csv", folder["t.zip"]).Output);
    }

    [Fact]
    public void Question_EachOption_IsTheLibrarysCounterpart()
    {
        var problem = Problem(Bound.Variance(0.36));
        (string Options, DesignProblem Problem)[] pairs =
        [
            ("--rms 0.6", problem with { Bound = Bound.MeanVariance(0.36) }),
            ("--std 0.6 --noise 0.9", problem with { MaxPrecisions = [1 / 0.81] }),
            ("--std 0.6 --noise-floor 0.1", problem with { NoiseFloor = NoiseFloor.Independent(0.1) }),
            ("--std 0.6 --targets Elm,Fir", problem with { Targets = Targets.Of(3, 4) }),
            ("--std 0.6 --failures 1", problem with { Failures = 1 }),
            ("--std 0.6 --budget 7", problem with { Budget = 7 }),
        ];
        Assert.All(pairs, pair =>
        {
            var cost = (double)Run($"{Design} {pair.Options}").Json["cost"]!;
            Near(Exact.Design(pair.Problem).Cost, cost, 1e-9);
            Assert.NotEqual(Exact.Design(problem).Cost, cost, 1e-3);
        });
    }

    [Fact]
    public void Gaps_ZeroOrLikelihood_GiveTheirOwnCosts()
    {
        var path = Shared.Example("valley/problem.json");
        var zero = Exact.Design(ProblemFile.Load(path, new() { Gaps = GapRule.Zero }).Problem).Cost;
        Near(zero, (double)Run("design --json --gaps zero", path).Json["cost"]!, 1e-9);
        Assert.NotEqual(zero, (double)Run("design --json --gaps likelihood", path).Json["cost"]!, 1e-3);
    }

    [Fact]
    public void MaxCostRise_HoldsPruningBack()
    {
        var history = Run($"{Design} --std 0.6 --noise 0.2 --prune --max-cost-rise 0.02").Json["pruning"]!["history"]!.AsArray();
        var ceiling = 1.02 * (double)history[0]!["cost"]!;
        Assert.InRange((double)history[^1]!["cost"]!, 0, ceiling);
        Assert.True((double)Run($"{Design} --std 0.6 --noise 0.2 --prune").Json["cost"]! > ceiling);
    }

    [Fact]
    public void WholeDevices_CountsDevices()
    {
        var outcome = Run("design --json --prune smallest --whole-devices", Shared.Example("orbit.json"));
        var used = outcome.Json["sensors"]!.AsArray().Where(sensor => (double)sensor!["precision"]! > 0).ToList();
        var devices = used.DistinctBy(sensor => (string?)sensor!["name"]).Count();
        Assert.Equal(devices, (int)outcome.Json["pruning"]!["sensors"]!);
        Assert.InRange(devices, 1, used.Count - 1);
    }

    [Fact]
    public void ConfidenceAndSeed_ReachTheCalibration()
    {
        JsonNode Calibrated(string options) => Run($"{Design} --rms 0.6 --calibrate {options}").Json;
        var (sure, unsure) = (Calibrated("--confidence 0.99"), Calibrated("--confidence 0.6"));
        Assert.Equal(0.99, (double)sure["validation"]!["confidence"]!);
        Assert.True((double)sure["cost"]! > (double)unsure["cost"]!);
        Assert.Equal((double)Calibrated("--seed 4")["cost"]!, (double)Calibrated("--seed 4")["cost"]!);
        Assert.NotEqual((double)Calibrated("--seed 4")["cost"]!, (double)Calibrated("--seed 5")["cost"]!);
    }

    [Fact]
    public void TimeLimit_OverAtOnce_EndsTheCalibrationWithNoPromise()
    {
        var outcome = Run("design --json --calibrate --time-limit 0.001", Shared.Example("valley/problem.json"));
        Assert.Equal((4, false), (outcome.Status, (bool)outcome.Json["validation"]!["calibrated"]!));
        Assert.Contains("stopped early", (string?)outcome.Json["validation"]!["note"]);
    }

    [Fact]
    public void ToleranceAndCold_ChangeTheIterations()
    {
        int Iterations(string options) => (int)Run($"{Design} --std 0.6 --backend admm {options}").Json["iterations"]!;
        Assert.True(Iterations("--tolerance 1e-2") < Iterations("--tolerance 1e-6"));

        const string Sweep = "sweep --readings r.csv --std 0.6 --from 1 --to 0.98 --points 5 --backend admm --json";
        int Total(Outcome outcome) => outcome.Json["points"]!.AsArray().Sum(point => (int)point!["iterations"]!);
        Assert.True(Total(Run(Sweep)) < Total(Run($"{Sweep} --cold")));
    }

    [Fact]
    public void Sweep_APurchase_BuysForEachScale()
    {
        var points = Run("sweep --readings r.csv --std 0.6 --instrument a:0.2:10 --from 1 --to 0.4 --points 2 --json").Json["points"]!;
        Assert.Equal((double)Run($"{Design} --std 0.6 --instrument a:0.2:10").Json["cost"]!, (double)points[0]!["cost"]!);
        Assert.True((double)points[1]!["cost"]! > (double)points[0]!["cost"]!);
    }

    [Theory]
    [InlineData("relax", 0, 3, true)]
    [InlineData("skip", 0, 3, false)]
    [InlineData("stop", 3, 1, false)]
    public void OnInfeasible_EachPolicy_IsFollowed(string policy, int exit, int cycles, bool reads)
    {
        var outcome = Run($"run --cycles 3 --max-precision 0.01 --json --on-infeasible {policy}", Shared.Example("tracking.json"));
        Assert.Equal((exit, cycles), (outcome.Status, outcome.Json["cycles"]!.AsArray().Count));
        Assert.Equal(reads, (double)outcome.Json["meanSensors"]! > 0);
    }

    [Fact]
    public void Scenario_ChoosesTheGain()
    {
        var fresh = folder.Write("new.csv", "Alder\n10.5\n9.5\n");
        Outcome Estimate(string more) => Run($"estimate --installed Alder=25 --out - {more} --new", fresh);
        const string Both = "--readings dead.csv --readings r.csv";
        Assert.Equal(Estimate("--readings r.csv").Output, Estimate($"{Both} --scenario 2").Output);
        Assert.Equal(Estimate("--readings dead.csv").Output, Estimate($"{Both} --scenario 1").Output);
        Assert.Contains("--scenario: is needed", Estimate(Both).Error);
    }

    [GeneratedRegex("^  (?:-[^ ]+, )*(--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex Option();
}
