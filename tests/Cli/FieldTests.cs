using System.Globalization;
using System.Text.Json.Nodes;

namespace Acuity.Tests.Cli;

/// <summary>Places with no history, through the tool.</summary>
public sealed class FieldTests : IDisposable
{
    private const string Gauges = "--readings levels.csv --stations gauges.csv --noise 0.5";
    private const string Grid = "--region outline.geojson --grid 3";
    private const string Map = "--kernel matern32:25:10:0.5 " + Grid;

    private readonly Folder folder = new();

    public FieldTests()
    {
        foreach (var file in Directory.GetFiles(Shared.Example("moor")))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }

        folder.Write("more.csv", "name,lat,lon\nFord,54.60,-3.30\nMill,54.56,-3.25\n");
    }

    public void Dispose() => folder.Dispose();

    [SharedFact]
    public void AssessAndEstimate_EverySharedCase_AgreesWithGstat() => Assert.All(Directory.GetDirectories(Shared.Path("sites")), source =>
    {
        var problem = Path.Combine(source, "problem.json");
        var expected = JsonNode.Parse(File.ReadAllText(Path.Combine(source, "expected.json")))!;
        var row = FirstRow(Outcome.Of("estimate", problem, "--new", Shared.Path("data/meuse/row.csv"), "--out", "-"));
        var targets = Outcome.Of("assess", problem, "--json").Json["targets"]!.AsArray();
        Assert.Equal(expected["std"]!.AsObject().Count, targets.Count);
        Assert.All(targets, target =>
        {
            var name = (string)target!["name"]!;
            Assert.Equal((double)expected["std"]![name]!, (double)target["std"]!, 1e-6);
            Assert.Equal((double)expected["std"]![name]!, row[name + "_std"], 1e-6);
            Assert.Equal((double)expected["estimate"]![name]!, row[name], 1e-6);
        });
    });

    [Fact]
    public void Design_OfAHistoryWithCandidates_SaysWhereEachPlaceIsAndWhatItRestsOn()
    {
        var json = Run($"design {Gauges} --candidates more.csv --installed all --count 1 --json").Json;
        var sensors = json["sensors"]!.AsArray();
        Assert.Equal([.. Enumerable.Repeat("readings", 12), "kernel", "kernel"], sensors.Select(sensor => (string?)sensor!["basis"]));
        Assert.Equal(("Mill", 54.56, -3.25), ((string?)sensors[13]!["name"], (double)sensors[13]!["lat"]!, (double)sensors[13]!["lon"]!));
        Assert.Equal(13, sensors.Count(sensor => (double)sensor!["precision"]! == 4));
        Assert.Equal(("exponential", true), ((string?)json["kernel"]!["name"], (bool)json["kernel"]!["fitted"]!));
        Assert.InRange((double)json["kernel"]!["shrinkage"]!, 0.02, 1);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--kernel exponential:1:10:0")]
    [InlineData("--candidates gauges.csv")]
    public void Design_OfAHistoryWithNoNewPlace_IsAsWithoutPlaces(string options)
    {
        var plain = Run("design --readings levels.csv --noise 0.5 --std 3 --json").Json;
        var placed = Run($"design {Gauges} --std 3 --json {options}").Json;
        Assert.Equal(plain["sensors"]!.ToJsonString(), placed["sensors"]!.ToJsonString());
        Assert.Null(placed["kernel"]);
        Assert.Equal(options.Length > 0 ? 1 : 0, placed["warnings"]!.AsArray().Count - plain["warnings"]!.AsArray().Count);
    }

    [Theory]
    [InlineData(Gauges + " --candidates more.csv --installed all --shrinkage 0 --kernel matern52:30:12:2",
        "'prior':{'kind':'readings','file':'levels.csv','candidates':'more.csv','shrinkage':0,"
        + "'kernel':{'name':'matern52','variance':30,'length':12,'nugget':2}},'sites':{'coordinates':'gauges.csv'},"
        + "'sensors':{'maxPrecision':4,'installed':'all'}")]
    [InlineData(Gauges + " --shrinkage kernel",
        "'prior':{'kind':'readings','file':'levels.csv','shrinkage':'kernel'},'sites':{'coordinates':'gauges.csv'},"
        + "'sensors':{'maxPrecision':4}")]
    [InlineData("--survey peat.csv " + Grid, "'prior':{'kind':'field','survey':'peat.csv','region':'outline.geojson','grid':3}")]
    [InlineData("--kernel exponential:9:10:0 --candidates gauges.csv",
        "'prior':{'kind':'field','sites':'gauges.csv','kernel':{'name':'exponential','variance':9,'length':10}}")]
    public void Design_ByOptionsOrByAProblemFile_IsTheSame(string options, string fields)
    {
        folder.Write("problem.json", ("{" + fields + ",'bound':{'meanVariance':2.25}}").Replace('\'', '"'));
        var (byOptions, byFile) = (Run($"design {options} --rms 1.5 --json").Json, Run("design problem.json --json").Json);
        Assert.Equal("optimal", (string?)byFile["status"]);
        Assert.Equal(byOptions["sensors"]!.ToJsonString(), byFile["sensors"]!.ToJsonString());
        Assert.Equal(byOptions["kernel"]!.ToJsonString(), byFile["kernel"]!.ToJsonString());
    }

    [Fact]
    public void Calibrate_ABound_TightensItByTheSafetyFactor()
    {
        var json = Run($"design {Gauges} {Grid} --std 4.5 --calibrate --json").Json;
        var safety = (double)json["validation"]!["safetyFactor"]!;
        Assert.InRange(safety, 1.2, 4);
        Near(1 / safety, (double)json["validation"]!["tightening"]!, 1e-12);
        Near(1 / safety, (double)json["ratio"]!, 1e-4);
        var tighter = Invariant($"{4.5 / Math.Sqrt(safety)}");
        Near((double)Run($"design {Gauges} {Grid} --std {tighter} --json").Json["cost"]!, (double)json["cost"]!, 1e-4);
        var surer = Run($"design {Gauges} {Grid} --std 4.5 --calibrate --confidence 0.99 --json").Json;
        Assert.InRange((double)surer["validation"]!["safetyFactor"]!, 1.05 * safety, 10);
    }

    [Theory]
    [InlineData(Gauges + " --candidates more.csv --std 3", 0, "At the 2 places with no readings, that figure rests on a kernel. It")]
    [InlineData(Gauges + " --candidates more.csv --std 3 --validate --kernel exponential:9:16:1", 0, "that were left out suggest 2.")]
    [InlineData(Gauges + " --candidates more.csv --std 9 --installed all --validate", 0, "bear that out, on average over places, not at")]
    [InlineData(Gauges + " --candidates more.csv --std 9 --installed all --calibrate", 0, "The bound needed no tightening.")]
    [InlineData(Gauges + " --candidates more.csv --count 2 --calibrate", 0, "At stations without a sensor it was")]
    [InlineData(Gauges + " --candidates more.csv --std 0.6 --calibrate", 4, "No design was found for a bound that is so much tighter.")]
    [InlineData(Gauges + " --candidates more.csv --std 3 --shrinkage 0.2", 0, "shrunk towards the diagonal with a weight of 0.2.")]
    [InlineData(Gauges + " --std 3 --shrinkage kernel", 0, "The covariance was shrunk towards a kernel")]
    [InlineData("--survey peat.csv --candidates more.csv --count 1", 0, "known at 60 surveyed places. Every figure for 2 other places")]
    [InlineData("--survey peat.csv --std 3", 0, "That covers the surveyed places alone: --candidates or a --region add others.")]
    [InlineData(Map + " --std 3 --validate", 0, "Not validated. The prior is a given kernel")]
    [InlineData(Map + " --std 3 --calibrate", 4, "nothing can be promised of the real error")]
    public void Design_OfAField_SaysHowFarItCanBeTrusted(string options, int status, string words)
    {
        var outcome = Run($"design {options}");
        Assert.Equal(status, outcome.Status);
        Assert.Contains(words, outcome.Output);
        Assert.DoesNotContain("chance of", outcome.Output);
    }

    [Theory]
    [InlineData(Gauges + " --columns G1,G2,G3,G4,G5,G6 --candidates more.csv", "The kernel is fitted to only 6 places")]
    [InlineData("--kernel exponential:1:10000:0 " + Grid, "The kernel's length is 1E+04 km, but places are")]
    [InlineData("--readings noise.csv --stations gauges.csv --candidates more.csv", "Near stations are hardly more alike")]
    [InlineData("--readings trend.csv --stations gauges.csv --candidates more.csv", "The last third of the rows is unlike the first")]
    public void Design_OfADoubtfulField_Warns(string options, string warning)
    {
        var noise = new Random(1).Noise(300, 12);
        var header = string.Join(',', Enumerable.Range(1, 12).Select(gauge => Invariant($"G{gauge}")));
        string Line(Vector<double> row) => string.Join(',', row.Select(value => Invariant($"{value}")));
        string Table(Matrix<double> rows) => string.Join('\n', rows.EnumerateRows().Select(Line).Prepend(header));
        folder.Write("noise.csv", Table(noise));
        folder.Write("trend.csv", Table(noise.MapIndexed((row, _, value) => value + (row / 20.0))));
        Assert.Contains(warning, Run($"design {options} --std 0.9").Error);
    }

    [Theory]
    [InlineData("--readings levels.csv --candidates more.csv", "levels.csv: does not say where its stations are")]
    [InlineData("--readings levels.csv --shrinkage kernel", "which a kernel needs. Give --stations")]
    [InlineData("--readings levels.csv --stations more.csv --candidates more.csv", "names none of the problem's sensors")]
    [InlineData("--readings levels.csv --stations some.csv --candidates more.csv", "some.csv: has no place for G2, G3")]
    [InlineData(Gauges + " --columns G1,G2,G3 --candidates more.csv", "levels.csv: has values at 3 places, too few to fit a kernel")]
    [InlineData(Gauges + " --survey peat.csv", "--survey: is in place of a history")]
    [InlineData(Gauges + " --region outline.geojson", "--region: needs the spacing of a --grid")]
    [InlineData(Gauges + " --grid 2", "--grid: needs a --region")]
    [InlineData(Gauges + " --region outline.geojson --grid 0.01", "far over the limit of 50,000 places")]
    [InlineData("--survey peat.csv --shrinkage kernel", "--shrinkage: needs a history")]
    [InlineData("--kernel exponential:1:1:0", "--kernel: needs places")]
    [InlineData("--kernel gaussian:1:1:0 " + Grid, "'gaussian' is not known")]
    [InlineData("--kernel exponential:1:1 " + Grid, "must be NAME:VARIANCE:LENGTH:NUGGET")]
    [InlineData("--kernel exponential:1:-1:0 " + Grid, "--kernel, its length")]
    [InlineData(Map + " --installed all", "'all' is not a known name")]
    [InlineData(Grid, "or else --survey or --kernel")]
    public void Design_OptionsThatMakeNoField_AreRefusedWithTheCause(string options, string cause)
    {
        folder.Write("some.csv", "name,lat,lon\nG1,54.6,-3.3\n");
        var outcome = Run($"design {options} --std 3");
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void Design_PlacesForAnotherKindOfPrior_AreRefused()
    {
        var outcome = Outcome.Of("design", Shared.Example("tracking.json"), "--candidates", folder["more.csv"]);
        Assert.Contains("go with readings or with a field", outcome.Error);
    }

    [Fact]
    public void Installed_All_IsEveryStationUnlessOneBearsThatName()
    {
        int Installed(string options) => Run($"assess {options} --noise 1 --installed all --json").Json["remove"]!.AsArray().Count;
        folder.Write("named.csv", "All,b,c\n1,2,3\n2,1,5\n4,4,4\n");
        folder.Write("dead.csv", "a,b,c\n1,2,\n2,1,\n4,4,\n");
        Assert.Equal((1, 2), (Installed("--readings named.csv"), Installed("--readings dead.csv")));
        Assert.Equal(12, Installed($"{Map} --stations gauges.csv"));
    }

    [Fact]
    public void Assess_WithNoReadingOfAnUnknownMean_GivesNoFigure()
    {
        var json = Run($"assess {Map} --json").Json;
        Assert.Equal((null, null), (json["rms"], json["targets"]![0]!["std"]));
        Assert.InRange((double)json["add"]![0]!["rms"]!, 4, 6);
        Assert.Contains("the error has no bound.", Run($"assess {Map}").Output);
        Assert.Contains("would have no bound.", Run($"assess {Map} --candidates more.csv --installed Ford=4").Output);
        Assert.Contains("only stand for infinity", Run($"design {Map} --count 1 --failures 1").Error);
    }

    [Fact]
    public void Estimate_OfASurvey_MapsItsValuesAndThenTheNewOnesToo()
    {
        const string Survey = "--survey peat.csv --candidates more.csv --noise 0.01";
        var first = FirstRow(Run($"estimate {Survey} --out -"));
        Assert.Equal(double.Parse(File.ReadAllLines(folder["peat.csv"])[1].Split(',')[3], CultureInfo.InvariantCulture), first["P1"], 1e-3);

        folder.Write("today.csv", "Ford\n170\n");
        var outcome = Run($"estimate {Survey} --installed Ford --new today.csv --out -");
        var second = FirstRow(outcome);
        Assert.Contains("has no column for 60 surveyed places, so the survey's values are used.", outcome.Error);
        Assert.Equal(170, second["Ford"], 1e-3);
        Assert.Equal(first["P1"], second["P1"], 1e-3);
        Assert.Contains("there are no `new` readings for Ford.", Run($"estimate {Survey} --installed Ford --out -").Error);
        Assert.Contains("--new: is needed", Run($"estimate {Gauges} --installed all --out -").Error);
    }

    [Fact]
    public void Estimate_WithASavedDesign_ReadsItsNewPlacesAndMapsEveryOther()
    {
        var design = Run($"design {Gauges} {Grid} --count 1 --installed all --json");
        folder.Write("design.json", design.Output);
        var sensors = design.Json["sensors"]!.AsArray();
        var chosen = (string)sensors.Last(sensor => (double)sensor!["precision"]! > 0)!["name"]!;
        folder.Write("today.csv", $"G1,{chosen}\n40,4000\n");
        var outcome = Run($"estimate {Gauges} {Grid} --design design.json --new today.csv --out -");
        Assert.Equal(2 * sensors.Count, FirstRow(outcome).Count - 1);
        Assert.Contains($"far outside the history: 4000 in {chosen}", outcome.Error);
        Assert.Contains("which the problem lacks", Run($"assess {Gauges} --region outline.geojson --grid 4 --design design.json").Error);
    }

    [Fact]
    public void Assess_ADesignThatWasShrunkTowardsAKernel_SaysThatThisProblemIsNot()
    {
        folder.Write("design.json", Run($"design {Gauges} --std 3 --shrinkage kernel --json").Output);
        Assert.Contains("made with a kernel, but this problem has none", Run($"assess {Gauges} --design design.json").Error);
        Assert.Equal("", Run($"assess {Gauges} --design design.json --shrinkage kernel").Error);
        Assert.Contains("another kernel", Run($"assess {Gauges} --design design.json --shrinkage kernel --kernel matern32:9:9:1").Error);
    }

    [Theory]
    [InlineData(Gauges + " --installed all --count 2 " + Grid, "alternatives before count kernel map periods states")]
    [InlineData("--survey peat.csv --std 4", "alternatives before kernel map precisions states")]
    [InlineData(Map + " --std 4", "alternatives convergence-interior-point kernel map precisions states")]
    public void Out_OfAField_HasTheKernelAndTheMaps(string options, string figures)
    {
        Assert.Equal(0, Outcome.Of([.. Words($"design {options}"), "--out", folder["report"]]).Status);
        var drawn = Directory.GetFiles(folder["report"], "*.png").Select(Path.GetFileNameWithoutExtension).Order();
        Assert.Equal(figures.Split(' '), drawn);
        Assert.EndsWith(",lat,lon,basis", File.ReadAllLines(folder["report/design.csv"])[0]);
    }

    [Fact]
    public void Semivariances_OfAHistory_AreThoseOfItsPairs()
    {
        var places = new Coordinates([0, 1, 5, 9], [0, 0, 0, 0], IsGeographic: false);
        var kernel = new Kernel(KernelShape.Exponential, 2, 5, 1);
        var observed = Prior.FromStations(Rows([0, 1, 0], [2, 5, 1], [1, 0, 2]), places, kernel).Source.Variogram()!;
        var modelled = FieldPlots.Variogram(kernel, observed[^1].Distance, 5);

        // The differences are 1, 3, −1; then −1, −4, 2; and 0, −1, 1. Each has its variance and its squared mean.
        Assert.Equal([1, 4, 5], observed.Select(bin => bin.Distance));
        Near(Values(4 + 1, 9 + 1, 1) / 2, Values([.. observed.Select(bin => bin.Semivariance)]));
        Assert.Equal([(0, 1), (5, 3 - (2 / Math.E))], [modelled[0], modelled[^1]]);
    }

    private static Dictionary<string, double> FirstRow(Outcome outcome)
    {
        var lines = outcome.Output.Split('\n', StringSplitOptions.TrimEntries);
        return lines[0].Split(',').Zip(lines[1].Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))).ToDictionary();
    }

    private string[] Words(string command) =>
        [.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => File.Exists(folder[word]) ? folder[word] : word)];

    private Outcome Run(string command) => Outcome.Of(Words(command));
}
