using Acuity.Numerics;

namespace Acuity.Tests.Formats;

/// <summary>Grids inside GeoJSON polygons.</summary>
public sealed class RegionTests : IDisposable
{
    private const string Square = "[[0,0],[1000,0],[1000,1000],[0,1000],[0,0]]";
    private const double KilometresPerDegree = 6371 * Math.PI / 180;

    private readonly Folder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("{'type':'Polygon','coordinates':[" + Square + "]}", 100)]
    [InlineData("{'type':'Polygon','coordinates':[" + Square + ",[[200,200],[200,500],[400,500],[400,200],[200,200]]]}", 94)]
    [InlineData("{'type':'MultiPolygon','coordinates':[[" + Square + "],[[[500,0],[1500,0],[1500,500],[500,500],[500,0]]]]}", 125)]
    [InlineData("{'type':'Feature','properties':null,'geometry':{'type':'Polygon','coordinates':[" + Square + "]}}", 100)]
    [InlineData("{'type':'GeometryCollection','geometries':[{'type':'Polygon','coordinates':[" + Square + "]}]}", 100)]
    [InlineData("{'coordinates':[[[0,0,5],[1000,0,5],[0,990,5],[0,0,5]]],'bbox':[0,0,1000,990],'type':'Polygon'}", 45)]
    public void Grid_InThePlane_HasTheCentresOfTheCellsInside(string json, int count)
    {
        var grid = Read(json, 100);
        Assert.Equal((count, count, false), (grid.Count, grid.Names.Distinct().Count(), grid.Places.IsGeographic));
        Assert.Equal(("x50_y50", 50, 50), (grid.Names[0], grid.Places.X[0], grid.Places.Y[0]));
        Assert.Contains("taken as x and y", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("{'type':'Polygon','coordinates':[[[178,60],[182,60],[182,62],[178,62],[178,60]]]}", 0)]
    [InlineData("{'type':'Polygon','coordinates':[[[178,60],[-178,60],[-178,62],[178,62],[178,60]]]}", 1)]
    [InlineData("{'type':'MultiPolygon','coordinates':[[[[-180,60],[-178,60],[-178,62],[-180,62],[-180,60]]],"
        + "[[[178,60],[180,60],[180,62],[178,62],[178,60]]]]}", 0)]
    public void Grid_AcrossTheDateLine_IsThatOfTheSameShapeElsewhere(string json, int warned)
    {
        var elsewhere = Read("{'type':'Polygon','coordinates':[[[-2,60],[2,60],[2,62],[-2,62],[-2,60]]]}", 20).Places;
        var across = Read(json, 20).Places;
        Assert.Equal(elsewhere.Y, across.Y);
        Near(Values([.. elsewhere.X.Select(x => x > 0 ? x - 180 : x + 180)]), Values([.. across.X]), 1e-12);
        Near(20, across.Distance(0, 1), 1e-4);
        Assert.Equal(warned, warnings.Count(warning => warning.Contains("the short way", StringComparison.Ordinal)));
    }

    [Fact]
    public void Grid_AHoleBeyondTheDateLine_StaysEmpty()
    {
        const string Hole = "[[-179,0.5],[-178.5,0.5],[-178.5,1.5],[-179,1.5],[-179,0.5]]";
        var places = Read("{'type':'Polygon','coordinates':[[[178,0],[-178,0],[-178,2],[178,2],[178,0]]," + Hole + "]}", 10).Places;
        Assert.DoesNotContain(places.X.Zip(places.Y), place => place is { First: > -179 and < -178.5, Second: > 0.5 and < 1.5 });
        Near(7.5 * Math.Pow(KilometresPerDegree / 10, 2), places.X.Count, 0.03);
    }

    [Theory]
    [InlineData("[[-180,85],[180,85],[180,90],[-180,90],[-180,85]]")]
    [InlineData("[[0,-85],[90,-85],[180,-85],[-90,-85],[0,-85]]")]
    public void Grid_AroundAPole_IsAsDenseAsAnywhere(string ring)
    {
        var grid = Read("{'type':'Polygon','coordinates':[" + ring + "]}", 50);
        var (distances, all) = (new Distances(grid.Places), Lists.Indices(grid.Count));
        Near(Math.PI * Math.Pow(5 * KilometresPerDegree / 50, 2), grid.Count, 0.03);
        Assert.All(all, place => Assert.InRange(distances.ToNearest(place, all), 40, 55));
        Assert.Equal(grid.Count, grid.Names.Distinct().Count());
    }

    [Fact]
    public void Region_SmallNumbers_AreDegreesUnlessTheFileOrTheStationsSayNot()
    {
        const string Unit = "'type':'Polygon','coordinates':[[[0,0],[1,0],[1,1],[0,1],[0,0]]]";
        Assert.Equal(121, Read("{" + Unit + "}", 10).Count);
        Assert.Equal(121, Read("{'crs':{'properties':{'name':'urn:ogc:def:crs:EPSG::4326'}}," + Unit + "}", 10).Count);
        Assert.Equal(4, Read("{'crs':{'properties':{'name':'urn:ogc:def:crs:EPSG::28992'}}," + Unit + "}", 0.5).Count);
        Assert.Equal(4, Read("{" + Unit + "}", 0.5, new Coordinates([0], [0], IsGeographic: false)).Count);
        Assert.Empty(warnings);

        Read("{'crs':{'properties':{'name':'urn:ogc:def:crs:OGC:1.3:CRS84'}}," + Unit + "}", 0.5, new([0], [0], IsGeographic: false));
        Assert.Contains("its crs is passed over, since the other places are in x and y", Assert.Single(warnings));
    }

    [Fact]
    public void Region_WithOtherFeatures_SaysWhatIsLeftOut()
    {
        const string Features = "{'type':'Feature','geometry':{'type':'Point','coordinates':[1,1]}},{'type':'Feature','geometry':null},"
            + "{'type':'Feature','geometry':{'type':'Polygon','coordinates':[[[0,0],[1,0],[1,1],[0,0]]]}}";
        Read("{'type':'FeatureCollection','features':[" + Features + "]}", 30);
        Assert.Collection(
            warnings,
            warning => Assert.EndsWith("features, item 2: has no geometry, and is left out.", warning),
            warning => Assert.EndsWith("only its polygons are taken. The rest is left out, in 1 feature.", warning));
    }

    [Theory]
    [InlineData("{'type':'Polygon','coordinates':[" + Square + "]}", 0.001, "far over the limit of 50,000 places")]
    [InlineData("{'type':'Polygon','coordinates':[" + Square + "]}", 4.4, "more than the limit of 50,000 places")]
    [InlineData("{'type':'Polygon','coordinates':[[[0,0],[1e7,1e7],[1e7,1e7],[0,1e-3],[0,0]]]}", 1, "spans more than 20,000,000 cells")]
    [InlineData("{'type':'Polygon','coordinates':[[[0,0],[1,0],[1,1],[0,0]]]}", 500, "no room for a single place of a grid of 500 km")]
    [InlineData("{'type':'Polygon','coordinates':[[[0,0],[1,1],[1,0],[0,1],[0,0]]]}", 5, "no clear inside. The fault at 0.5, 0.5")]
    [InlineData("{'type':'Polygon','coordinates':[[[0,0],[1,0],[1,1],[0,1]]]}", 5, "is no Polygon as GeoJSON has it")]
    [InlineData("{'type':'Polygon','coordinates':[[[0,0],[1,'a'],[1,1],[0,0]]]}", 5, "is no Polygon as GeoJSON has it")]
    [InlineData("{'type':'Polygon','coordinates':[[[30,110],[31,110],[31,111],[30,110]]]}", 5, "The two look swapped")]
    [InlineData("{'type':'Point','coordinates':[1,1]}", 5, "holds no polygons. Points go with `candidates`")]
    [InlineData("{'type':'FeatureCollection','features':[]}", 5, "holds no geometry")]
    [InlineData("{'type':'polygon','coordinates':[]}", 5, "Did you mean 'Polygon'?")]
    [InlineData("{'type':'Polygon',", 5, "is not valid JSON")]
    [InlineData("x,y\n1,2\n", 5, "is not GeoJSON")]
    public void Region_ThatGivesNoGrid_IsRefusedWithTheCause(string json, double spacing, string cause) =>
        Refused(() => Read(json, spacing), "region.geojson", cause);

    [Fact]
    public void Region_Damaged_GivesAGridOrAnError() => ForAll(400, random =>
    {
        const string Sound = "{'type':'FeatureCollection','features':[{'type':'Feature','properties':{'name':'a'},'geometry':{'type':"
            + "'MultiPolygon','coordinates':[[[[178,60],[-178,60],[-178,62],[178,60]],"
            + "[[-179,60.2],[-178.5,60.2],[-178.5,61],[-179,60.2]]]]}}]}";
        string[] pieces = ["", "[", "]", "[]", "null", "1e999", "-", "9", "0", ",", "'x'", "{}", "90", "360"];
        var at = random.Next(Sound.Length - 4);
        var damaged = Sound.Remove(at, random.Next(4)).Insert(at, pieces[random.Next(pieces.Length)]);
        var fault = Record.Exception(() => FieldChecks.Places(Read(damaged, 50).Places));
        Assert.True(fault is null or InputException, $"{fault}");
        Assert.Contains("region.geojson", fault?.Message ?? "region.geojson");
    });

    [Fact]
    public void Region_InMetresBesideStationsInDegrees_IsRefused() => Refused(
        () => Read("{'type':'Polygon','coordinates':[" + Square + "]}", 1, new Coordinates([0], [0], IsGeographic: true)), "metres");

    private PlaceList Read(string json, double spacing, Coordinates? frame = null) =>
        RegionGrid.Read(folder.Write("region.geojson", json.Replace('\'', '"')), spacing, frame, warnings);
}
