using Acuity.Tests.Formats;
using static Acuity.Tests.Histories;

namespace Acuity.Tests.Cli;

public sealed class JoinTests : IDisposable
{
    private static readonly string[] Four = ["north", "east", "south", "west"];

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("date,value", "date,value", "a,b")]
    [InlineData("date,temp", "date,temp", "a,b")]
    [InlineData("date,north", "date,east", "north,east")]
    [InlineData("date,a temp", "date,b temp", "a,b")]
    [InlineData("# Station name: north|date,v", "Station,east|date,v", "north,east")]
    [InlineData("Name: export|date,v", "Name: export|date,v", "a,b")]
    [InlineData("Location: Latitude 41.0 Longitude 3|date,v", "date,v", "a,b")]
    public void Read_OneFileAStation_NamesEach(string first, string second, string names)
    {
        Write("a.csv", first + "|2020-01-01,1.5|2020-01-02,2.5");
        Write("b.csv", second + "|2020-01-02,3.5|2020-01-01,0.5");
        var table = Join();
        Assert.Equal(names.Split(','), table.ColumnNames);
        Assert.Equal(Rows([1.5, 0.5], [2.5, 3.5]), table.Values);
    }

    [Fact]
    public void Read_FilesThatFollowEachOther_ContinueTheirStations()
    {
        Write("2020.csv", "date,a,b|2020-01-01,1.5,2.5|2020-01-02,0.5,3.5");
        Write("2021.csv", "date,b,a|2021-01-01,4.5,5.5|2021-01-02,6.5,7.5");
        Assert.Equal([1.5, 0.5, 5.5, 7.5], Join().Values.Column(0));
    }

    [Fact]
    public void Read_StationsOfOneFileThatDifferOnlyInCase_StayApart()
    {
        Write("2020.csv", "date,a,A|2020-01-01,1.5,2.5|2020-01-02,0.5,3.5");
        Write("2021.csv", "date,A,a|2021-01-01,4.5,5.5|2021-01-02,6.5,7.5");
        Assert.Equal(Rows([1.5, 2.5], [0.5, 3.5], [5.5, 4.5], [7.5, 6.5]), Join().Values);
    }

    [Fact]
    public void Read_SeveralQuantities_AreChosenByColumnAndByStation()
    {
        foreach (var site in Four)
        {
            Write($"{site}.csv", $"date,station,lat,lon,t,rh|2020-01-01,{site}1,50.5,4,1.5,80.5|2020-01-02,{site}1,50.5,4,2.5,70.5");
        }

        Write("list.csv", "name,height|north,12.5|east,3.5");
        Write("README.md", "About these files");
        var table = Join(new() { Columns = ["t"], Drop = ["s*1"] });
        Assert.Equal(["east1", "north1", "west1"], table.ColumnNames);
        Assert.Equal([50.5, 50.5, 50.5], table.Coordinates!.Y);
        Says(table.Warnings, "list.csv: left out");
        Says(table.Warnings, "no tables: README.md");
        Says(table.Warnings, "east.csv and 3 other files: left out station");
        Refused(() => Join(), "list.csv", "no time column");

        File.Delete(folder["list.csv"]);
        Assert.Equal(["east1 t", "east1 rh"], Join(new() { Columns = ["east1 *"] }).ColumnNames);
    }

    [Fact]
    public void Read_ZonesAndUnitsOfEachFile_AreHeeded()
    {
        Write("a.csv", "latitude,longitude,utc_offset_seconds|50.5,4,3600||time,t (°C)|2020-01-01 01:00,1.5|2020-01-01 02:00,2.5");
        Write("b.csv", "Time (GMT-05:00),t (°F)|2019-12-31 19:00,34.5|2019-12-31 20:00,36.5");
        Write("c.csv", "time,t|2020-01-01 00:00,0.5|2020-01-01 01:00,3.5");
        var table = Join();
        Assert.Equal(["2020-01-01", "2020-01-01 01:00:00"], Times(table));
        Says(table.Warnings, "units vary: °C in", "°F in");
        Says(table.Warnings, "c.csv: times without a zone");

        Write("c.csv", "time,t|1,0.5|2,3.5");
        Refused(() => Join(), "c.csv", "plain numbers, which cannot be matched with the dates");
    }

    [Fact]
    public void Read_NetCdfFilesOfOneStationEach_TakeTheirNamesAndPlaces()
    {
        foreach (var (k, site) in Four.Index())
        {
            var file = new NetCdfWriter(("time", 2)).Numbers("time", "time", [0, 1], "units=days since 2020-01-01")
                .Texts("station_name", "", [site])
                .Numbers("lat", "", [k])
                .Numbers("lon", "", [4])
                .Numbers("tas", "time", [k, 0.5]);
            folder.Write(Invariant($"{k}.nc"), file.Save());
        }

        Assert.Equal(Four, Join().ColumnNames);
        Assert.Equal([0, 1, 2, 3], Join().Coordinates!.Y);
    }

    [Theory]
    [InlineData("'file':['north.csv','east.csv','south.csv','west.csv'],'join':true", 1.74556)]
    [InlineData("'file':'stations','join':true", 1.74556)]
    [InlineData("'file':'in.csv','transpose':true", 1.64314)]
    public void Design_ProblemFile_HasTheSameOptions(string fields, double cost)
    {
        CopyStations();
        File.Copy(Shared.Fixture("layouts/stations-in-rows/in.csv"), folder["in.csv"]);
        Near(cost, (double?)Outcome.Of("design", Problem(fields), "--json").Json["cost"], 2e-5);
    }

    [Fact]
    public void Design_FilesWithoutJoin_AreRefusedWithIt()
    {
        CopyStations();
        Assert.Contains("--join", Outcome.Of("design", Problem("'file':['north.csv','east.csv']")).Error, StringComparison.Ordinal);
        var wide = Shared.Fixture("layouts/estimate-wrong-readings/in.csv");
        var twice = Outcome.Of("design", "--readings", wide, "--readings", wide, "--std", "1");
        Assert.Contains("taken as a scenario, though over the same times", twice.Error, StringComparison.Ordinal);
        Assert.Contains("--join", Outcome.Of("inspect", folder["stations"]).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Estimate_JoinedHistory_TakesNewReadingsByTheirFilesAndOverwritesNone()
    {
        CopyStations();
        Outcome Estimate(string latest, string output) => Outcome.Of(
            "estimate", "--readings", folder["stations"], "--join", "--noise", "0.2", "--installed", "north",
            "--new", latest, "--out", output);
        Assert.Equal(0, Estimate(folder["stations"], folder["all.csv"]).Status);
        Assert.Equal(0, Estimate(folder["north.csv"], folder["one.csv"]).Status);
        Assert.Equal(File.ReadAllLines(folder["all.csv"])[^1], File.ReadAllLines(folder["one.csv"])[^1]);
        Assert.Contains("none of the design's sensors", Estimate(folder["east.csv"], folder["no.csv"]).Error, StringComparison.Ordinal);
        Assert.Equal(2, Estimate(folder["north.csv"], folder["stations/west.csv"]).Status);
    }

    [Theory]
    [InlineData("station,2101,2102\nnorth,11.5,12.5\n")]
    [InlineData("year,north\n2101,11.5\n2102,12.5\n")]
    public void Estimate_TransposedHistory_TakesNewReadingsEitherWayRound(string latest)
    {
        var outcome = Outcome.Of(
            "estimate", "--readings", Shared.Fixture("layouts/stations-in-rows/in.csv"), "--transpose", "--noise", "0.001",
            "--installed", "north", "--new", folder.Write("new.csv", latest), "--out", folder["out.csv"]);
        Assert.True(outcome.Status == 0, outcome.Error);
        Near(12.5, TableFile.Read(folder["out.csv"], TableKind.Readings).Values[1, 0], 1e-5);
    }

    [Fact]
    public void Inspect_TransposedEnsemble_IsRefused()
    {
        var outcome = Outcome.Of("inspect", Shared.Fixture("layouts/stations-in-rows/in.csv"), "--as", "ensemble", "--transpose");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("only a history has --join and --transpose", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Inspect_SaysWhatWasDoneToTimeAndPlace()
    {
        var path = Shared.Fixture("layouts/time-zone-names/in.csv");
        var notes = Outcome.Of("inspect", path, "--every", "2h", "--json").Json["notes"]!.AsArray().Select(note => (string)note!).ToList();
        Says(notes, "the time is from datetime, tz_cd");
        Says(notes, "in UTC, from EST (-05:00)");
        Says(notes, "steps of 2h");
        Says(TableFile.Inspect(path, TableKind.Readings, new() { LongColumns = "datetime,site,value" }).Notes, "the site in site");
        Assert.Contains("EST (-05:00)", Outcome.Of("inspect", path).Output, StringComparison.Ordinal);
    }

    private void Write(string name, string text) => folder.Write(name, text.Replace('|', '\n'));

    private Table Join(TableOptions? options = null) =>
        TableFile.Read(folder.Root, TableKind.Readings, (options ?? new()) with { Join = true });

    private string Problem(string fields) =>
        folder.Write("p.json", ("{'prior':{'kind':'readings'," + fields + "},'bound':{'variance':1}}").Replace('\'', '"'));

    private void CopyStations()
    {
        Directory.CreateDirectory(folder["stations"]);
        foreach (var name in Four.Select(site => site + ".csv"))
        {
            File.Copy(Shared.Fixture($"layouts/one-file-a-station/{name}"), folder[name]);
            File.Copy(folder[name], folder[$"stations/{name}"]);
        }
    }
}
