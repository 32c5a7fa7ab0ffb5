namespace Acuity.Tests.Cli;

/// <summary>An ensemble that is given by two options, with no problem file.</summary>
public class EnsembleTests
{
    private static readonly string States = Shared.Fixture("members/states.csv");
    private static readonly string Measurements = Shared.Fixture("members/measurements.csv");

    [Theory]
    [InlineData("--validate")]
    [InlineData("--shrinkage", "0.2")]
    [InlineData("--prune", "--targets", "s2,s5")]
    public void Design_FromTwoTables_IsThatOfTheProblemFile(params string[] more)
    {
        using var folder = new Folder();
        File.Copy(States, folder["s.csv"]);
        File.Copy(Measurements, folder["m.csv"]);
        var problem = folder.Write(
            "p.json", """{"prior": {"kind": "ensemble", "states": "s.csv", "measurements": "m.csv"}, "bound": {"variance": 0.25}}""");
        var filed = Outcome.Of(["design", problem, "--json", .. more]).Json;
        var direct = Outcome.Of(["design", "--states", States, "--measurements", Measurements, "--std", "0.5", "--json", .. more]).Json;
        Assert.True((double)direct["cost"]! > 0);
        direct["seconds"] = (double)filed["seconds"]!;
        Assert.Equal(filed.ToJsonString(), direct.ToJsonString());
    }

    [Theory]
    [InlineData("needs both --states and --measurements")]
    [InlineData("--states: is in place of a problem file or --readings", "--measurements", "SHORT", "--readings", "SHORT")]
    [InlineData("short.csv: has 3 rows", "--measurements", "SHORT")]
    [InlineData("states.csv: is an ensemble, but --candidates", "--measurements", "STATES", "--candidates", "SHORT")]
    [InlineData("--every: goes with a history", "--measurements", "STATES", "--every", "1h")]
    public void Design_WithTablesThatDoNotFit_IsRefused(string message, params string[] more)
    {
        using var folder = new Folder();
        var shorter = folder.Write("short.csv", "a,b\n1.5,2.5\n0.5,3.5\n2.5,1.5\n");
        var words = more.Select(word => word switch { "SHORT" => shorter, "STATES" => States, _ => word });
        var outcome = Outcome.Of(["design", "--states", States, "--std", "0.5", .. words]);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }
}
