using System.Globalization;
using System.Text.Json.Nodes;

namespace Acuity.Tests.Cli;

/// <summary>Files as users have them, each with the runs that it must pass.</summary>
public class InputTests
{
    public static TheoryData<string> Synthetic => [.. NamesIn(Shared.Fixture("inputs"), "*")];

    public static TheoryData<string> Layouts => [.. NamesIn(Shared.Fixture("layouts"), "*")];

    public static TheoryData<string> Claims => [.. NamesIn(Shared.Fixture("claims"), "*")];

    public static TheoryData<string> Models => [.. NamesIn(Shared.Fixture("models"), "*")];

    public static TheoryData<string> Real => [.. NamesIn(Shared.Path("inputs"), "real-*")];

    [Theory]
    [MemberData(nameof(Synthetic))]
    public void Run_OnAUsersFile_GivesTheExpectedAnswer(string name) => CheckRuns(Shared.Fixture($"inputs/{name}"));

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Run_OnALayoutOfTimeAndPlace_GivesTheExpectedAnswer(string name) => CheckRuns(Shared.Fixture($"layouts/{name}"));

    [Theory]
    [MemberData(nameof(Claims))]
    public void Run_OnAProblemThatInvitesAFalseClaim_GivesTheExpectedAnswer(string name) => CheckRuns(Shared.Fixture($"claims/{name}"));

    [Theory]
    [MemberData(nameof(Models))]
    public void Run_OnAnEngineersModel_GivesTheExpectedAnswer(string name) => CheckRuns(Shared.Fixture($"models/{name}"));

    [SharedTheory]
    [MemberData(nameof(Real))]
    public void Run_OnARealFile_GivesTheExpectedAnswer(string name) => CheckRuns(Shared.Path($"inputs/{name}"));

    private static IEnumerable<string> NamesIn(string parent, string pattern) =>
        Directory.GetDirectories(parent, pattern).Select(folder => new DirectoryInfo(folder).Name).Order();

    private static void CheckRuns(string folder)
    {
        using var scratch = new Folder();
        string Resolved(string word) => word.StartsWith("OUT", StringComparison.Ordinal)
            ? scratch.Root + word["OUT".Length..]
            : File.Exists(Path.Combine(folder, word)) ? Path.Combine(folder, word) : word;
        Outcome Run(JsonNode arguments) => Outcome.Of([.. Texts(arguments).Select(Resolved), "--json"]);
        foreach (var run in JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")))!.AsArray())
        {
            if (run!["sameCostAs"] is { } other)
            {
                run["cost"] = (double)Run(other).Json["cost"]!;
            }

            var outcome = Run(run["args"]!);
            Check(run, outcome);
            CheckEach(run["fields"], path => path.Split('.').Aggregate(outcome.Json, Child));
            CheckEach(run["cells"], cell => CellOf(scratch["out.csv"], cell));
        }
    }

    private static string[] Texts(JsonNode array) => [.. array.AsArray().Select(item => item!.ToString())];

    private static JsonNode Child(JsonNode node, string name) => (int.TryParse(name, out var index) ? node[index] : node[name])!;

    /// <summary>The number in a table at ROW.COLUMN.</summary>
    private static JsonNode CellOf(string path, string cell)
    {
        var rows = Array.ConvertAll(File.ReadAllLines(path), line => line.Split(','));
        var place = cell.Split('.');
        return JsonNode.Parse(rows[1 + int.Parse(place[0], CultureInfo.InvariantCulture)][Array.IndexOf(rows[0], place[1])])!;
    }

    /// <summary>A pair of numbers is a range, and any other value must be met exactly.</summary>
    private static void CheckEach(JsonNode? expected, Func<string, JsonNode> find)
    {
        foreach (var (place, value) in expected?.AsObject() ?? [])
        {
            if (value is JsonArray range)
            {
                Assert.InRange((double)find(place), (double)range[0]!, (double)range[1]!);
                continue;
            }

            Assert.Equal(value!.ToJsonString(), find(place).ToJsonString());
        }
    }

    private static void Check(JsonNode run, Outcome outcome)
    {
        Assert.True(outcome.Status == ((int?)run["exit"] ?? 0), outcome.Error);
        Assert.Contains((string?)run["says"] ?? "", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain((string?)run["saysNot"] ?? "\0", outcome.Output + outcome.Error, StringComparison.Ordinal);
        if (outcome.Status != 0 || (string?)run["args"]![0] is not "design")
        {
            return;
        }

        var answer = outcome.Json;
        var sensors = answer["sensors"]!.AsArray();
        var names = sensors.Select(sensor => (string)sensor!["name"]!).ToArray();
        var used = names.Where((_, k) => (double)sensors[k]!["precision"]! > 0).ToArray();
        Near((double)(run["cost"] ?? answer["cost"])!, (double?)answer["cost"], (double?)run["within"] ?? 2e-5);
        Assert.Equal((string?)(run["status"] ?? answer["status"]), (string?)answer["status"]);
        Assert.Equal(run["sensors"] is { } all ? Texts(all) : names, names);
        Assert.Equal(run["used"] is { } some ? Texts(some) : used, used);
        Assert.Empty(names.Intersect(Texts(run["without"] ?? new JsonArray())));
    }
}
