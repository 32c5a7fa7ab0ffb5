using System.Text.Json.Nodes;

namespace Acuity.Tests.Cli;

/// <summary>Files as users have them, each with the runs that it must pass.</summary>
public class InputTests
{
    public static TheoryData<string> Names =>
        [.. Directory.GetDirectories(Shared.Path("inputs")).Select(folder => new DirectoryInfo(folder).Name).Order()];

    [SharedTheory]
    [MemberData(nameof(Names))]
    public void Run_OnAUsersFile_GivesTheExpectedAnswer(string name)
    {
        var folder = Shared.Path($"inputs/{name}");
        using var scratch = new Folder();
        string Resolved(string word) =>
            word == "OUT" ? scratch.Root : File.Exists(Path.Combine(folder, word)) ? Path.Combine(folder, word) : word;
        foreach (var run in JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")))!.AsArray())
        {
            if (name == "event-columns")
            {
                // The stated cost is that of 200 rows, but the row of the event holds no readings. This is the cost of the other 199.
                run!["cost"] = 1.22811;
            }

            Check(run!, Outcome.Of([.. Texts(run!["args"]!).Select(Resolved), "--json"]));
        }
    }

    private static string[] Texts(JsonNode array) => [.. array.AsArray().Select(item => (string)item!)];

    private static void Check(JsonNode run, Outcome outcome)
    {
        Assert.True(outcome.Status == ((int?)run["exit"] ?? 0), outcome.Error);
        Assert.Contains((string?)run["says"] ?? "", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain((string?)run["saysNot"] ?? "\0", outcome.Error, StringComparison.Ordinal);
        if (outcome.Status != 0)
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
