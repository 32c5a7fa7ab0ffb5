using System.Globalization;
using static Acuity.Tests.Histories;

namespace Acuity.Tests.Formats;

public class PlaceTests
{
    private static readonly DateTime Start = new(2021, 3, 1);

    [Theory]
    [InlineData("plot", "{0}")]
    [InlineData("sensor_id", "10{0}")]
    public void Read_SitesThatAreNumbers_AreStations(string heading, string form)
    {
        string Site(int k) => form.Replace("{0}", Invariant($"{k + 1}"), StringComparison.Ordinal);
        var table = Read($"date,{heading},value" + Lines(60, row => $"{Start.AddDays(row / 4):yyyy-MM-dd},{Site(row % 4)},{row % 7}.5"));
        Assert.Equal([Site(0), Site(1), Site(2), Site(3)], table.ColumnNames);
    }

    [Theory]
    [InlineData("depth,n", "time,depth,value")]
    [InlineData("lat,lon", "time,lat+lon,value")]
    public void Read_SitesThatAreCoordinates_AreRefusedWithTheOption(string headings, string option) => Refused(
        () => Read($"time,{headings},value" + Lines(60, row => $"{Start.AddDays(row / 3):yyyy-MM-dd},{row % 3}.5,4.5,{row % 7}.1")),
        $"`long: \"{option}\"`");

    [Fact]
    public void Read_LongTable_JoinsSpellingsAndPlacesItsSites()
    {
        var table = Read("date,site,lat,lon,v|2020-01-01,02004,50.5,4,1.5|2020-01-01,7,51,5,2|2020-01-02,2004,50.5,4,3|2020-01-02,7,51,5,4",
            new() { LongColumns = "date,site,v" });
        Assert.Equal(["02004", "7"], table.ColumnNames);
        Assert.Equal([50.5, 51], table.Coordinates!.Y);
        Says(table.Notes, "02004 is also spelt '2004'");
        Assert.Equal(["01", "1"], Read("t,s,v|5,01,1.5|5,1,2.5|6,01,3|6,1,4", new() { LongColumns = "t,s,v" }).ColumnNames);
    }

    [Theory]
    [InlineData("NORTH")]
    [InlineData("ｎｏｒｔｈ")]
    public void Read_ASiteThatIsOnceSpeltOtherwise_GoesByItsUsualSpelling(string odd) =>
        Assert.Equal(["north"], Read($"t,s,v|1,{odd},1.5|2,north,2.5|3,north,0.5", new() { LongColumns = "t,s,v" }).ColumnNames);

    [Fact]
    public void Read_FirstSiteWithoutADigit_KeepsItsRows()
    {
        string[] sites = ["Elm", "s1", "s2", "s3"];
        var table = Read("site,year,value" + Lines(40, row => $"{sites[row / 10]},{2000 + (row % 10)},{row % 7}.5"));
        Assert.Equal(sites, table.ColumnNames);
    }

    [Fact]
    public void Read_SpoiltFirstReading_IsRefusedAndNotTakenForUnits() =>
        Refused(() => Read("site,date,v|a,2020-01-01,about 1|b,2020-01-01,2.5|a,2020-01-02,1.5|b,2020-01-02,3"), "line 2", "'about 1'");

    [Fact]
    public void Read_AStepWithoutReadings_IsNoHeader()
    {
        var rows = Lines(30, row => $"step {row},{(row == 3 ? "NA,NA" : Invariant($"{row * 3 % 7}.5,{row * 2 % 5}.5"))}");
        Assert.Equal(30, Read("k,a,b" + rows).Values.RowCount);
    }

    [Fact]
    public void Read_AFrameThatPandasTransposed_GivesItsStations()
    {
        var table = Read(",2020-01-02 01:00:00,2020-01-01 01:00:00|north,1.5,2.5|east,3.5,0.5", new() { Transpose = true });
        Assert.Equal(["north", "east"], table.ColumnNames);
        Assert.Equal(Rows([2.5, 0.5], [1.5, 3.5]), table.Values);
    }

    [Fact]
    public void Read_TimeOfAStationCalledWest_IsInNoZone() => Assert.Equal(
        ["2020-01-01 01:00:00", "2020-01-01 02:00:00"],
        Times(Read("TIME_EAST,EAST,TIME_WEST,WEST|2020-01-01 01:00,1.5,2020-01-01 01:00,2|2020-01-01 02:00,2.5,2020-01-01 02:00,1")));

    [Fact]
    public void Read_HeadersWithOtherColumns_AreMatchedByName()
    {
        var table = Read("date,a,b|2020-01-01,1.5,2.5|2020-01-02,3.5,4.5|date,c,a,e|2020-01-02,5.5,,7|2020-01-03,6.5,0.5,8");
        Assert.Equal(["a", "b", "c", "e"], table.ColumnNames);
        Assert.Equal([1.5, 3.5, 0.5], table.Values.Column(0));
        Assert.Equal([double.NaN, 5.5, 6.5], table.Values.Column(2));
    }

    [Theory]
    [InlineData("# {0}|date,value")]
    [InlineData("{0}|date,value")]
    [InlineData("Site,{0}|Latitude,50.5|Longitude,4|date,value")]
    [InlineData("date,{0}")]
    public void Read_ABlockForEachSite_GivesEachItsColumn(string top)
    {
        string Block(string site, int shift) =>
            top.Replace("{0}", site, StringComparison.Ordinal) + Lines(3, row => $"2020-01-0{row + 1},{(row + shift) % 3}.5");
        var table = Read($"{Block("north", 0)}|{Block("S1", 1)}");
        Assert.Equal(["north", "S1"], table.ColumnNames);
        Assert.Equal(Rows([0.5, 1.5], [1.5, 2.5], [2.5, 0.5]), table.Values);
    }

    [Fact]
    public void Read_BlocksUnderOneHeader_AreSites() => Assert.Equal(
        ["north", "east"],
        Read("date,v|Station: north|2020-01-01,1.5|2020-01-02,2.5|Station: east|2020-01-01,3.5|2020-01-02,0.5").ColumnNames);

    [Fact]
    public void Read_RowsOfSitesAboveTheHeader_NameAndPlaceTheStations()
    {
        const string Data = "|2020-01-01,1.5,2.5,3.5|2020-01-02,0.5,1.1,2.2";
        var table = Read("Site,north,,east|Latitude,56.1,,57|Longitude,3,,4|date,NO2,O3,NO2" + Data);
        Assert.Equal(["north NO2", "north O3", "east"], table.ColumnNames);
        Assert.Equal([56.1, 56.1, 57], table.Coordinates!.Y);
        Assert.Equal(["a", "b"], Read("a,,b,|time,v,time,v|2020-01-01,1.5,2020-01-02,2.5|2020-01-02,0.5,2020-01-01,3").ColumnNames);
    }

    [Fact]
    public void Read_RemarksBesideTheTable_AreLeftOutWithAWarning()
    {
        var rows = Lines(20, row => $"{Start.AddDays(row):yyyy-MM-dd};{row % 7}.5{(row < 2 ? ";;checked" : "")}");
        var table = Read("Datum;T;;Remarks" + rows);
        Assert.Equal((20, 1), (table.Values.RowCount, table.Values.ColumnCount));
        Says(table.Warnings, "remarks beside the table");
    }

    [Theory]
    [InlineData("Country Name,Lat,Long", "{0:yyyy}", "2001-01-01")]
    [InlineData("station,lat,lon", "X{0:yyyy}", "2001-01-01")]
    [InlineData("id,lat,lon", "{0:yyyyMMdd}", "2001-01-13")]
    [InlineData("Region,lat,lon", "{0:M/d/yy}", "2001-01-13")]
    public void Read_OneRowAStation_NeedsTransposeAndThenGivesThem(string corner, string form, string start)
    {
        var times = Enumerable.Range(2001, 6).Select(year => string.Format(CultureInfo.InvariantCulture, form, new DateTime(year, 1, 13)));
        var text = $"{corner},{string.Join(',', times)}|north,50.5,4.5,1.5,2.5,0.5,3,4,1|east,51.5,3.5,2.5,1.5,3.5,1,2,7";
        Refused(() => Read(text), "transposed", "`transpose`");

        var table = Read(text, new() { Transpose = true, Drop = ["east"] });
        Assert.Equal(["north"], table.ColumnNames);
        Assert.Equal([1.5, 2.5, 0.5, 3, 4, 1], table.Values.Column(0));
        Assert.Equal((start, 50.5), (Times(table)[0], table.Coordinates!.Y[0]));
    }

    [Fact]
    public void Read_TransposedWithAFault_NamesTheCellAsTheFileHasIt()
    {
        Refused(() => Read("site,2001,2002|a,1.5,2.5|b,3.5,oops|c,1,2", new() { Transpose = true }), "line 3, column 3 (2002)");
        Refused(() => Read("t,s,v|1,a,2.5", new() { Transpose = true, LongColumns = "t,s,v" }), "`long`", "`transpose`");
    }
}
