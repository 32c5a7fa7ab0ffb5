namespace Acuity.Tests.Formats;

/// <summary>Tables of candidates and surveys, and GeoJSON points.</summary>
public sealed class PlaceTableTests : IDisposable
{
    private const string Survey = "name,lat,lon,depth\nA,50,8,1\nB,50,9,2\nC,51,8,4\n";

    private static readonly Kernel Rough = new(KernelShape.Exponential, 1, 100, 0.1);

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("name,lat,lon\nD,50.5,8.5\n", "D")]
    [InlineData("Longitude;Latitude;owner;Site\n8,5;50,5;Forestry;17\n", "17")]
    [InlineData("x,y,lon,lat,where\n1,2,8.5,50.5,Mill\n", "Mill")]
    [InlineData("```csv\nname,lat,lon\nD,50.5,8.5\n```\n", "D")]
    [InlineData("// From the planning office\n{'type':'Point','coordinates':[8.5,50.5]}", "50.5N_8.5E")]
    [InlineData("lon,lat\n8.5,50.5\n", "50.5N_8.5E")]
    [InlineData("{'type':'MultiPoint','coordinates':[[8.5,50.5]]}", "50.5N_8.5E")]
    [InlineData("{'type':'Feature','id':7,'properties':{},'geometry':{'type':'Point','coordinates':[8.5,50.5,300]}}", "7")]
    [InlineData("\uFEFF {'type':'FeatureCollection','features':[{'type':'Feature','properties':{'id':3,'Name':'Mill'},"
        + "'geometry':{'type':'Point','coordinates':[8.5,50.5]}}]}", "Mill")]
    public void Candidates_InAnyForm_FollowTheSurvey(string candidates, string name)
    {
        var file = Load(Survey, candidates);
        var places = file.Problem.Sites.Coordinates!;
        Assert.Equal(["A", "B", "C", name], file.Problem.Prior.SensorNames);
        Assert.Equal((8.5, 50.5, true), (places.X[3], places.Y[3], places.IsGeographic));
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Candidates_ThatRepeatAPlace_CountItOnceAndSaySo()
    {
        var file = Load(Survey, "name,lat,lon\nb,50,9\nD,50.5,8.5\nD,50.5,8.5\n");
        Assert.Equal(["A", "B", "C", "D"], file.Problem.Prior.SensorNames);
        Assert.EndsWith("known already, and counted once: b, D.", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("name,lat,lon\nB,50.5,8.5\n", "puts 'B' at another place than it has in")]
    [InlineData("name,lat,lon\nD,50.5,8.5\nD,50.6,8.5\n", "puts 'D' at another place than it has further up")]
    [InlineData("name,lat,lon\nD,8.5,50.5\n", "Lat and lon look swapped")]
    [InlineData("{'type':'Point','coordinates':[50.5,8.5]}", "Lat and lon look swapped")]
    [InlineData("name,lat,lon\nD,120,50\n", "line 2, column 2 (lat): a latitude of 120 with a longitude of 50 is on no globe. The two")]
    [InlineData("name,lat,lon\nD,333611,181072\n", "If they are metres")]
    [InlineData("name,x,y\nD,8.5,50.5\n", "gives its places as x and y, but")]
    [InlineData("name,lat,lon\nD,50.5,8.5\nE,,8\n", "line 3, column 2 (lat): has no coordinate")]
    [InlineData("name,height\nD,5\n", "needs a header with the columns name, lat and lon")]
    [InlineData("{'type':'LineString','coordinates':[[8,50],[9,50]]}", "holds no points")]
    public void Candidates_ThatDoNotFit_AreRefusedWithTheCause(string candidates, string cause) =>
        Refused(() => Load(Survey, candidates), "candidates.txt", cause);

    [Fact]
    public void Grid_ACellWhoseRoundedNameIsTaken_GetsAnother()
    {
        var region = folder.Write("region.geojson", """{"type": "Polygon", "coordinates": [[[0.3, 0], [200, 0], [200, 200], [0.3, 0]]]}""");
        var places = new PlaceOptions { Survey = folder.Write("s.csv", "x,y,v\n150,50,1\n"), Region = region, Grid = 100, Kernel = Rough };
        var names = ProblemFile.FromPlaces(Bound.Variance(1), new() { Places = places }).Problem.Prior.SensorNames;
        Assert.Equal(["x150_y50", "x50_y50", "x150_y50 (grid)", "x150_y150"], names);
    }

    [Fact]
    public void Candidates_FarOutside_AreWarnedOf()
    {
        var warning = Assert.Single(Load(Survey, "name,lat,lon\nNear,50.5,8.5\nFar,55,8\n").Warnings);
        Assert.StartsWith("Far outside the stations: Far, up to 444.8 km from the nearest, where the stations span 131.8 km.", warning);
    }

    [Theory]
    [InlineData("x,y,z\n0,0,1\n0,100,2\n", null, "x0_y0")]
    [InlineData(",x,y,zinc\n0,0,0,1\n1,0,100,2\n", null, "x0_y0")]
    [InlineData("id,easting,northing,zinc,soil\n5,0,0,1,clay\n6,0,100,2,clay\n", null, "5")]
    [InlineData("sample,x,y,lead,zinc\nP,0,0,7,1\nQ,0,100,8,2\n", "Zinc", "P")]
    public void Survey_InAnyForm_GivesItsValues(string survey, string? variable, string name)
    {
        var prior = Load(survey, null, new() { Variable = variable }).Problem.Prior;
        Assert.Equal([1, 2], prior.Source.Survey);
        Assert.Equal(name, prior.SensorName(0));
    }

    [Fact]
    public void Survey_GapsAndRepeatedSamples_AreKeptAndToldOf()
    {
        var options = new TableOptions().WithMissing(["-99", "n.d."]);
        var file = Load("name,x,y,v\nA,0,0,-99\nB,0,50,2\nB,0,50,3\nC,50,0,\nD,9,9,n.d.\n", null, options);
        Assert.Equal(["B", "B (2)", "A", "C", "D"], file.Problem.Prior.SensorNames);
        Assert.Equal([2, 3], file.Problem.Prior.Source.Survey);
        Assert.Collection(
            file.Warnings,
            warning => Assert.EndsWith("a name that repeats is numbered: B (2).", warning),
            warning => Assert.EndsWith("has no value for A, C, D. Such a place counts as a new one.", warning),
            warning => Assert.StartsWith("At one and the same place: B and B (2). Each keeps its own values", warning));
    }

    [Fact]
    public void Survey_ACodeForAGap_IsWarnedOf() =>
        Assert.Contains("far outside its column: -999 in depth at line 5", Load(Survey + "D,51,9,-999\n", null).Warnings[0]);

    [Theory]
    [InlineData("x,y,lead,zinc\n0,0,7,1\n", null, "has several values: lead, zinc. Choose one by `variable`")]
    [InlineData("x,y,lead,zinc\n0,0,7,1\n", "zink", "Did you mean 'zinc'?")]
    [InlineData("name,x,y\nA,0,0\n", null, "needs a column of values")]
    [InlineData("x,y,v\n0,0,1\n0,1,2\n0,2,<5\n0,3,1\n", null, "line 4, column 3 (v): '<5' is not a number")]
    public void Survey_WithoutOneClearValue_IsRefused(string survey, string? variable, string cause) =>
        Refused(() => Load(survey, null, new() { Variable = variable }), "survey.csv", cause);

    private ProblemFile Load(string survey, string? candidates, TableOptions? options = null)
    {
        var places = new PlaceOptions
        {
            Survey = folder.Write("survey.csv", survey),
            Candidates = candidates is null ? null : folder.Write("candidates.txt", candidates.Replace('\'', '"')),
            Kernel = Rough,
        };
        return ProblemFile.FromPlaces(Bound.Variance(1), (options ?? new()) with { Places = places });
    }
}
