using System.Text.RegularExpressions;

namespace Acuity.Tests.Cli;

/// <summary>The worker runs the tool's own commands, with keywords in place of a command line.</summary>
public sealed partial class WorkerTests : IDisposable
{
    private static readonly string Readings = Shared.Example("valley/readings.csv").Replace('\\', '/');
    private static readonly string Valley = $"'readings': '{Readings}', 'std': '1.2'";

    private readonly Caller caller = new();

    public void Dispose() => caller.Dispose();

    [Theory]
    [InlineData("design")]
    [InlineData("assess")]
    [InlineData("estimate")]
    [InlineData("sweep")]
    [InlineData("compare")]
    public void Greeting_HasEveryOptionInTheHelp(string command)
    {
        var flags = OptionInTheHelp().Matches(Outcome.Of(command, "--help").Output).Select(match => match.Groups[1].Value);
        var keywords = caller.Greeting[command]!.AsObject().Select(keyword => keyword.Key.TrimEnd('_').Replace('_', '-'));
        Assert.Equal(["problem", .. flags], keywords);
    }

    [Theory]
    [InlineData("'instruments': {'basic': ['0.8', '700'], 'good': {'price': '1300', 'std': '0.3'}}",
        "--instrument basic:0.8:700 --instrument good:0.3:1300")]
    [InlineData("'instrument': [['basic', '0.8', '700'], 'good:0.3:1300']", "--instrument basic:0.8:700 --instrument good:0.3:1300")]
    [InlineData("'installed': {'Oak': '4'}, 'targets': ['Elm', 'Fir'], 'noise_floor': '0.1'",
        "--installed Oak=4 --targets Elm,Fir --noise-floor 0.1")]
    [InlineData("'prune': true, 'keep': 'Oak', 'validate': false, 'header': true", "--prune --keep Oak --header yes")]
    [InlineData("'prune': false, 'labels': false, 'drop': []", "--labels no")]
    public void Design_WithKeywords_IsThatOfTheSameFlags(string keywords, string flags)
    {
        var reply = caller.Ask("design", $"{Valley}, {keywords}");
        string[] words = ["design", "--readings", Readings, "--std", "1.2", .. flags.Split(' ')];
        var expected = Outcome.Of([.. words, "--json"]).Json;
        expected["seconds"] = (double)reply["json"]!["seconds"]!;
        Assert.Equal(expected.ToJsonString(), reply["json"]!.ToJsonString());
        Assert.StartsWith((string)reply["verdict"]! + "\n", Outcome.Of(words).Output.ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("design", "'calibrated': true", "'calibrated': is no keyword of design. Did you mean 'calibrate'?")]
    [InlineData("design", "'calibrate': 'no'", "`calibrate`: must be True or False")]
    [InlineData("design", "'max_cost_rise': '1'", "`max_cost_rise`: goes with `prune`")]
    [InlineData("design", "'noise': ['1', '2']", "`noise`: cannot be")]
    [InlineData("design", "'count': true", "`count`: cannot be")]
    [InlineData("design", "'targets': {'Oak': '1'}", "Its form is A,B")]
    [InlineData("design", "'instruments': {'basic': {'std': '1', 'cost': '2'}}", "Its form is NAME:STD:PRICE")]
    [InlineData("design", "'instruments': 'a:1:1', 'instrument': 'b:1:1'", "`instrument`: is given twice")]
    [InlineData("design", "'long': ['date', 'Oak', 'Eml']", "'Eml'")]
    [InlineData("sweep", "'to': '1'", "`from_`: is needed")]
    [InlineData("estimate", "'installed': {'Oak': '4'}", "`new`: is needed")]
    public void Command_WithABadKeyword_IsRefusedAndTheNextWorks(string command, string keywords, string message)
    {
        var reply = caller.Ask(command, $"{Valley}, {keywords}");
        Assert.Contains(message, (string?)reply["failure"]);
        Assert.True((bool)reply["isBadInput"]!);
        Assert.True((bool)caller.Ask("design", Valley)["succeeded"]!);
    }

    [Fact]
    public void Estimate_WithoutAFile_GivesTheCellsOfTheToolsFile()
    {
        var fresh = Shared.Example("valley/new.csv").Replace('\\', '/');
        var keywords = $"{Valley}, 'installed': {{'Alder': '4'}}, 'new': '{fresh}'";
        Assert.Contains("`out`: is -", (string?)caller.Ask("estimate", $"{keywords}, 'out': '-'")["failure"]);
        var reply = caller.Ask("estimate", keywords);
        var csv = Outcome.Of("estimate", "--readings", Readings, "--installed", "Alder=4", "--new", fresh, "--out", "-").Output;
        var rows = csv.Split("\r\n", StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        Assert.Equal(rows[0], reply["table"]!["headings"]!.AsArray().Select(heading => (string?)heading));
        Assert.Equal(rows[1][1..], caller.Numbers[1..rows[0].Length].Select(number => Invariant($"{number}")));
        Assert.StartsWith(rows[1][0], (string?)reply["times"]![0]);
    }

    [Fact]
    public void Save_WritesARecentReportAndSaysWhenOneIsGone()
    {
        using var folder = new Folder();
        var first = caller.Ask("assess", $"{Valley}, 'installed': {{'Oak': '4'}}");
        Assert.True((bool)caller.Save(first, folder["kept"])["isSaved"]!);
        var page = File.ReadAllText(folder["kept/report.html"]);
        Assert.Contains((string)first["verdict"]!, page);
        Assert.Contains("readings are gaps", page);
        Assert.Contains("<td>acuity.assess(readings=", page);
        for (var later = 0; later < 8; later++)
        {
            caller.Ask("assess", Valley);
        }

        Assert.False((bool)caller.Save(first, folder["gone"])["isSaved"]!);
        Assert.False(Directory.Exists(folder["gone"]));
    }

    [Fact]
    public async Task Serve_WhenItsInputEnds_Returns()
    {
        caller.Dispose();
        await caller.Serving;
        Assert.True(caller.Serving.IsCompletedSuccessfully);
    }

    [GeneratedRegex("^  --([a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex OptionInTheHelp();
}
