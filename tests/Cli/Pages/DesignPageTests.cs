using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Acuity.Numerics;

namespace Acuity.Tests.Cli;

public sealed partial class DesignPageTests : IDisposable
{
    private const string Orchard = "--readings orchard/year.csv --rms 0.8 --instrument logger:0.3:150";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Page_OfAPurchase_AnswersTheBuyerInOrderAndInTheReadingsUnit()
    {
        var text = Report($"{Orchard} --seed 7");
        string[] inOrder =
        [
            "Optimal: 3 instruments meet the bound at a cost of 450. The worst period was 2023-11-25 to 2023-12-31, ",
            "The bound is an RMS error of 0.8 °C over 10 stations.",
            "This design is not calibrated",
            "What to order (3)",
            "Noise std (°C)",
            "In all: 3 × logger, for 450.",
            "Spending 150 more brings that to ",
            "These errors are not calibrated",
            "It is above the bound of 0.8 °C in 1 of 10. 1 is worse than the others by more than chance.",
            "The sites were chosen on all rows, which flatters these figures",
            "design for it: give its rows and the other rows as two files of --readings.",
            "Best stand-in",
            "Version Acuity 1.",
            "--rms 0.8 --instrument logger:0.3:150 --seed 7 --out ",
            "Seed 7",
            "365 rows of 10 stations, from 2023-01-01 to 2023-12-31, in °C",
            "Not read as stations: date.",
            $"year.csv {Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Shared.Example("orchard/year.csv"))))}",
        ];
        Assert.Matches(string.Join(".*", inOrder.Select(Regex.Escape)), text);
        Assert.DoesNotContain("Precision", text);
        Assert.DoesNotMatch(@"\d\.\d{6}", text);
    }

    [Fact]
    public void Alternatives_EachRow_IsWhatItsBudgetBuysAndIsTheErrorOnThePage()
    {
        var text = Report(Orchard);
        var lines = File.ReadAllLines(folder["out/alternatives.csv"]);
        Assert.Equal("cost,sensors,scale", lines[0]);
        Assert.Contains(lines, line => line.StartsWith("450,3,", StringComparison.Ordinal));
        foreach (var cells in lines.Skip(1).Select(line => line.Split(',')))
        {
            var scale = double.Parse(cells[2], CultureInfo.InvariantCulture);
            var best = (double)Outcome.OfLine($"design {Orchard} --budget {cells[0]} --json").Json["scale"]!;
            Assert.InRange(scale, best * (1 - 1e-9), best * 1.05);
            var row = Invariant($" {cells[0]} {cells[1]} {0.8 * Math.Sqrt(scale):G4} {(scale <= 1 ? "met" : "missed")} ");
            Assert.Contains(row, text);
        }
    }

    [Fact]
    public void Page_OfACalibratedDesign_SaysThatOnlyTheAnswerIsAndRepeatsEveryWarning()
    {
        var text = Report($"{Orchard} --calibrate");
        Assert.Contains("The verdict's promise is for the answer alone.", text);
        Assert.Contains("To calibrate another, ask again with --budget set to its cost.", text);
        Assert.DoesNotContain("This design is not calibrated", text);
        var warnings = JsonNode.Parse(File.ReadAllText(folder["out/design.json"]))!["warnings"]!.AsArray();
        Assert.Single(Regex.Matches(text, Regex.Escape((string)Assert.Single(warnings)!)));
    }

    [Theory]
    [InlineData("a", "for each of 2 stations.")]
    [InlineData("ab", "for c.")]
    [InlineData("a ab", "for each of 2 stations.")]
    [InlineData("ab c", "for each of 3 stations.")]
    public void Page_OfStationsWithoutReadings_CountsThoseThatSomeScenarioKnows(string silentInEach, string covered)
    {
        var random = new Random(1);
        string Row(string silent) => string.Join(',', "abc".Select(name => silent.Contains(name) ? "NA" : $"{random.Next(9)}"));
        string History(string silent) => folder.Write($"{silent}.csv", "a,b,c\n" + string.Join('\n', Lists.Of(30, _ => Row(silent))));
        var readings = silentInEach.Split(' ').Select(silent => $"--readings {History(silent)}");
        var text = Report($"{string.Join(' ', readings)} --std 0.5");
        Assert.Contains($"The bound is a standard deviation of 0.5 {covered}", text);
        Assert.Matches("The error's standard deviation (is|runs from) 0.5 for ", text);
    }

    [Fact]
    public void Page_OfAValidatedDesign_SaysByHowMuchThePeriodsWereRaised()
    {
        const string Options = "--readings orchard/rest.csv --std 1";
        double MeanSquare(string text) => Math.Pow(NumberAfter("The error is ", text), 2);
        var flattered = MeanSquare(Report(Options));
        var validated = Report($"{Options} --validate --horizon none");
        var raise = 100 * ((MeanSquare(validated) / flattered) - 1);
        Assert.InRange(NumberAfter("each variance is raised by ", validated), raise - 0.3, raise + 0.3);
    }

    [Fact]
    public void Page_WhereTheHeldOutRowsDecideTheValidation_RaisesNoPeriod()
    {
        const string Shop = "--instrument basic:0.8:700 --instrument good:0.3:1300";
        var text = Report($"--readings valley/readings.csv --std 1.2 {Shop} --calibrate --horizon none");
        Assert.Contains("found no more error than these periods have together", text);
    }

    [Fact]
    public void Page_OfADesignCalibratedForwards_DrawsTheRecordThatItsVerdictCounts()
    {
        var text = Report("--readings orchard/year.csv --rms 0.8 --calibrate");

        var held = NumberAfter("Such a design held in ", text);
        Assert.Contains($"The error stayed within what was allowed in {held} of 8 tests.", text);
        Assert.Contains("The error after each earlier design", text);
        Assert.Contains("each is allowed only what the others would have given it", text);
    }

    [Fact]
    public void Design_WithoutAFolder_DoesNoneOfTheReportsWork()
    {
        List<string> stages = [];
        var planner = new Planner();
        var file = ProblemFile.Load(Shared.Example("valley/problem.json"));
        var answer = planner.Answer(file, new() { Progress = new Relay<string>(stages.Add) });
        var report = DesignReport.Build(answer);
        Assert.DoesNotContain("looking for alternatives", stages);
        using var context = Unlimited();
        report.Page(report, context);
        Assert.Contains("looking for alternatives", stages);
    }

    [Fact]
    public void Page_OfAnInfeasibleProblem_GivesTheBestWithinReachAndNoAlternatives()
    {
        var text = Report("--readings orchard/year.csv --std 0.1 --noise 1");
        var best = Outcome.OfLine("assess --readings orchard/year.csv --noise 1 --installed all --json").Json["targets"]!.AsArray();
        Assert.Contains(Invariant($"better than a worst standard deviation of {best.Max(target => (double)target!["std"]!):G4} °C."), text);
        Assert.False(File.Exists(folder["out/alternatives.csv"]));
    }

    [Fact]
    public void Sites_AcrossTheDateLineAndWithoutAPlace_FollowRfc7946()
    {
        var features = Sites();
        Assert.Equal(["type", "features"], features.AsObject().Select(member => member.Key));
        var byName = features["features"]!.AsArray().ToDictionary(feature => (string)feature!["properties"]!["name"]!);
        Assert.Equal(["=1+1", "\"北\"", "007", "lost"], byName.Keys);
        Assert.Equal("[179.5,-16.25]", byName["=1+1"]!["geometry"]!["coordinates"]!.ToJsonString());
        Assert.Equal("[-179.9,-17]", byName["\"北\""]!["geometry"]!["coordinates"]!.ToJsonString());
        Assert.Null(byName["lost"]!["geometry"]);
        Assert.Equal(
            """{"name":"007","status":"installed","instrument":null,"price":null,"noiseStd":0.1,"standIn":null}""",
            byName["007"]!["properties"]!.ToJsonString());
        Assert.Equal(("new", 50), ((string?)byName["lost"]!["properties"]!["status"], (int)byName["lost"]!["properties"]!["price"]!));
    }

    [ProgramFact("ogrinfo")]
    public void Sites_InGdal_AreALayerOfPoints()
    {
        Sites();
        var start = new ProcessStartInfo("ogrinfo", ["-ro", "-al", folder["out/sites.geojson"]]) { RedirectStandardOutput = true };
        using var gdal = Process.Start(start)!;
        var listing = gdal.StandardOutput.ReadToEnd();
        string[] expected = ["Geometry: Point", "Feature Count: 4", "POINT (-179.9 -17", "name (String) = 007"];
        Assert.All(expected, part => Assert.Contains(part, listing));
    }

    [Fact]
    public void Sites_InXAndY_AreNoGeoJson()
    {
        var trees = Lists.Of(10, tree => Invariant($"T{tree + 1},{tree},{tree % 3}"));
        var stations = folder.Write("xy.csv", string.Join('\n', trees.Prepend("name,x,y")));
        Assert.Contains("The sensors, and the error that remains", Report($"{Orchard} --stations {stations}"));
        Assert.False(File.Exists(folder["out/sites.geojson"]));
    }

    [Fact]
    public void Page_OfTenThousandScatteredPlaces_IsUnderFiveMegabytes()
    {
        var random = new Random(1);
        var places = Lists.Of(10_000, place => Invariant($"place {place},{46 + random.NextDouble():F5},{7 + random.NextDouble():F5}"));
        var candidates = folder.Write("places.csv", string.Join('\n', places.Prepend("name,lat,lon")));
        var text = Report($"--kernel matern32:1:30:0.1 --candidates {candidates} --noise 0.3 --count 2");
        Assert.Contains("The sensors, and the error that remains The network has 2 new sites.", text);

        // A busy machine may have found fewer alternatives. Each that is missing would have added an image of at most this size.
        var missing = 8 - File.ReadAllLines(folder["out/alternatives.csv"]).Length;
        Assert.InRange(new FileInfo(folder["out/report.html"]).Length + (missing * 150_000), 0, 5_000_000);
    }

    [GeneratedRegex(@"(<style>.*?</style>|<[^>]*>|\s)+", RegexOptions.Singleline)]
    private static partial Regex Markup();

    private static double NumberAfter(string words, string text) =>
        double.Parse(Regex.Match(text, words + "([0-9.]+)").Groups[1].Value, CultureInfo.InvariantCulture);

    private JsonNode Sites()
    {
        var readings = folder.Write("r.csv", "=1+1,\"\"\"北\"\"\",007,lost", new Random(1).Noise(30, 4));
        var stations = folder.Write("s.csv", "name,lat,lon\n=1+1,-16.25,179.5\n\"\"\"北\"\"\",-17,180.1\n007,-18,178\n");
        Report($"--readings {readings} --stations {stations} --std 0.3 --installed 007=100 --instrument a:0.2:50");
        return JsonNode.Parse(File.ReadAllText(folder["out/sites.geojson"]))!;
    }

    /// <summary>The page as a reader's eye takes it: its text, on one line.</summary>
    private string Report(string options)
    {
        Assert.Contains("Wrote ", Outcome.OfLine($"design {options} --out {folder["out"]}").Error);
        return WebUtility.HtmlDecode(Markup().Replace(File.ReadAllText(folder["out/report.html"]), " "));
    }
}
