using System.Text.Json.Nodes;

namespace Acuity.Tests.Cli;

/// <summary>Devices with several channels, in a problem file and through every command.</summary>
public sealed class ChannelTests : IDisposable
{
    private const string Devices = "'devices':{'gps':['north','east']}";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("'cost':{'gps':3,'speed':2}")]
    [InlineData("'cost':[3,2]")]
    [InlineData("'cost':[3,2,3,2]")]
    [InlineData("'cost':'costs.csv'")]
    public void Load_CostsByNameOrPosition_AreThoseOfTheDevices(string costs)
    {
        folder.Write("costs.csv", "name,cost\nspeed,2\ngps,3");

        var problem = ProblemFile.Load(Problem(costs, steps: 2)).Problem;

        Assert.Equal([1.5, 2, 1.5, 1.5, 2, 1.5], Enumerable.Range(0, 6).Select(problem.Cost));
    }

    [Theory]
    [InlineData("{'gps':0.1,'east':0.2}", new[] { 0.2, 0, 0.1 })]
    [InlineData("[0.1,0.2]", new[] { 0.1, 0.2, 0.1 })]
    [InlineData("[0.1,0.2,0.3]", new[] { 0.1, 0.2, 0.3 })]
    public void Load_ANoiseFloor_MayDifferBetweenChannels(string floor, double[] expected) =>
        Assert.Equal(expected, ProblemFile.Load(Problem($"'noiseFloor':{floor}")).Problem.NoiseFloor!.Variances);

    [Theory]
    [InlineData("'cost':{'east':3}", "'east' is not a known name. It is a channel of 'gps'")]
    [InlineData("'cost':'costs.csv'", "It is a channel of 'gps'")]
    [InlineData("'cost':[1,2,3]", "sensors.cost: has 3 values, but needs 1, or 2 for the devices")]
    public void Load_ValuesForChannels_AreRefusedWithTheirDevice(string costs, string says)
    {
        folder.Write("costs.csv", "name,cost\nnorth,2\neast,3");

        Refused(() => ProblemFile.Load(Problem(costs)), says);
    }

    [Fact]
    public void Commands_OnDevices_SpeakOfDevicesAndReadChannels()
    {
        var problem = Problem("'maxPrecision':20,'noiseFloor':{'east':0.01,'speed':0.02}", steps: 2);
        var design = Outcome.Of("design", problem, "--standing", "--json", "--out", folder["report"]);
        var readings = folder.Write("new.csv", "east,north,speed\n1,2,0\n1.5,,0");

        var sweep = Outcome.Of("sweep", problem, "--from", "1", "--to", "2", "--points", "2", "--out", folder["sweep"]);
        var assess = Outcome.Of("assess", problem, "--installed", "gps@2=4", "--json", "--out", folder["assess"]);
        var run = Outcome.Of("run", problem, "--cycles", "2", "--design", folder["report/design.json"], "--json");
        var estimate = Outcome.Of("estimate", problem, "--design", folder["report/design.json"], "--new", readings, "--out", "-");

        var used = design.Json["sensors"]!.AsArray().Count(sensor => (double)sensor!["precision"]! > 0);
        Assert.Equal("""["east","north"]""", design.Json["sensors"]![0]!["channels"]!.ToJsonString());
        Assert.Equal(["name", "gps", "speed"], FirstColumn("report/design.csv"));
        Assert.Equal(0, sweep.Status);
        Assert.EndsWith("sensors,gps@1,speed@1,gps@2,speed@2", File.ReadLines(folder["sweep/sweep.csv"]).First());
        Assert.Equal(["name", "gps", "speed", "gps", "speed"], FirstColumn("assess/assess.csv"));
        Assert.Equal(("gps", 2), ((string?)assess.Json["remove"]!.AsArray().Single()!["name"], (int)assess.Json["remove"]![0]!["step"]!));
        Assert.Equal(2 * used, (double)run.Json["meanSensors"]!);
        Assert.Contains($"in 2 rows, from {Wording.Count(used, "sensor")}.", estimate.Error);
        Assert.DoesNotContain("noise floor", estimate.Error);
    }

    [Fact]
    public void Design_APurchaseOnAHistory_IsCalibratedSpacedMappedAndSaved()
    {
        var names = TableFile.Read(Shared.Example("valley/readings.csv"), TableKind.Readings).ColumnNames!;
        var problem = JsonNode.Parse(
            """{"bound": {"variance": 1.44}, "instruments": [{"name": "good", "noiseStd": 0.3, "price": 10}], "sites": {}}""")!;
        problem["prior"] = new JsonObject { ["kind"] = "readings", ["file"] = Shared.Example("valley/readings.csv") };
        problem["sensors"] = new JsonObject { ["devices"] = new JsonObject { ["mast"] = new JsonArray(names[5], names[1], names[8]) } };
        problem["sites"]!["coordinates"] = Shared.Example("valley/stations.csv");
        problem["sites"]!["groups"] = JsonNode.Parse("""[{"sites": ["mast"], "min": 1}]""");
        var path = folder.Write("problem.json", problem.ToJsonString());

        var answer = new Planner().Answer(ProblemFile.Load(path), new() { Calibrate = true });
        answer.SaveReport(folder["report"]);
        var loaded = DesignFile.Load(folder["report/design.json"], ProblemFile.Load(path).Problem);
        var spaced = Outcome.Of("assess", path, "--installed", "mast=1", "--min-spacing", "1e-3", "--json");

        Assert.True(answer.Succeeded, answer.ToString());
        Assert.Single(answer.Order, line => line.Site == "mast");
        Assert.Equal(answer.Design.Precisions, loaded.Precisions);
        Assert.Equal(answer.Design.Adaptation!.Limits, loaded.Adaptation!.Limits);
        Assert.Contains("\"mast\"", File.ReadAllText(Directory.GetFiles(folder["report"], "*.geojson").Single()));
        Assert.Equal(names.Count - 2, spaced.Json["add"]!.AsArray().Count);
    }

    [Fact]
    public void Load_ATableOfPlaces_MayNameADeviceOrItsChannels()
    {
        folder.Write("places.csv", "name,x,y\ngps,0,0\nnorth,0,8\nspeed,0,10");

        var problem = ProblemFile.Load(Problem("'cost':1", more: ",'sites':{'coordinates':'places.csv'}")).Problem;

        Assert.Equal([0, 10, 8], problem.Sites.Coordinates!.Y);
        Assert.Equal(2, problem.Distance(0, 1));
    }

    private IEnumerable<string> FirstColumn(string name) => File.ReadLines(folder[name]).Select(line => line.Split(',')[0]);

    private string Problem(string sensors, int steps = 1, string more = "")
    {
        const string Model = "{'name':'linear','sensors':['east','speed','north'],'transition':[[1,0.5,0],[0,0.8,0],[0,0,1]],"
            + "'processNoise':0.2,'sensorMatrix':[[1,0,0],[0,1,0],[0,0,1]]}";
        var prior = Invariant($"{{'kind':'model','model':{Model},'mean':[0,0,0],'covariance':1,'steps':{steps}}}");
        var text = $"{{'prior':{prior},'bound':{{'variance':0.2}},'sensors':{{{Devices},{sensors}}}{more}}}";
        return folder.Write("problem.json", text.Replace('\'', '"'));
    }
}
