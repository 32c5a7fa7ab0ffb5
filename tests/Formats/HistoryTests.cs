using Acuity.Tests.Cli;

namespace Acuity.Tests.Formats;

public sealed class HistoryTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("long.csv")]
    [InlineData("long.csv.gz")]
    [InlineData("long.zip")]
    [InlineData("readings.npz")]
    public void Read_AnyContainer_GivesTheSameReadings(string name) => Assert.Equal(
        Rows([1.5, 2.5], [3.25, 0.5], [2, 4.75], [6.5, 1]),
        TableFile.Read(Shared.Fixture($"tables/{name}"), TableKind.Readings).Values);

    /// <summary>The files hold the shorts 0 to 23 as 4 days × 2 × 3 cells, times 0.5 plus 10, with the second cell filled.</summary>
    [Theory]
    [InlineData("grid-classic.nc")]
    [InlineData("grid-4.nc")]
    public void Read_NetCdf_UnpacksMasksAndPlaces(string name)
    {
        var table = TableFile.Read(Shared.Fixture($"tables/{name}"), TableKind.Readings);
        Assert.Equal(Values(13, 14, 14.5, 15, 15.5), table.Values.Row(1));
        Assert.Equal([100, 102, 100, 101, 102], table.Coordinates!.X);
        Assert.Equal([-5, -5, 5, 5, 5], table.Coordinates.Y);
        Assert.Equal(new DateTime(2020, 1, 4, 0, 0, 0, DateTimeKind.Unspecified), table.Times![^1]);
    }

    [Fact]
    public void Read_BigEndianNetCdf4_SaysHowToConvertIt() =>
        Refused(() => TableFile.Read(Shared.Fixture("tables/grid-4-big-endian.nc"), TableKind.Readings), "big-endian.nc", "nccopy");

    [Fact]
    public void Inspect_LoggerFile_GivesEachColumnsRole()
    {
        var random = new Random(1);
        string Line(int row) =>
            Invariant($"61,{1 + (row / 31)},{1 + (row % 31)},{500 + row},{random.Next(90)},{random.NextDouble()},{row % 7 / 6},")
            + (row == 3 ? "battery changed" : "");
        var path = folder.Write("in.csv", string.Join('\n', Enumerable.Range(0, 50).Select(Line).Prepend("Yr,Mo,Dy,n,NO,O3,O3_QC,log")));
        var answer = Outcome.Of("inspect", path, "--json").Json;
        Assert.Equal(
            ["time", "time", "time", "counter", "station", "station", "flag", "note"],
            answer["columns"]!.AsArray().Select(column => (string?)column!["role"]));
        Assert.Equal((50, 0), ((int)answer["rows"]!, (int)answer["gaps"]!));
        Assert.Equal(["n", "NO"], TableFile.Read(path, TableKind.Readings, new() { Columns = ["n*"], Drop = [] }).ColumnNames);
    }

    [Fact]
    public void Read_EveryHour_AveragesOntoTheHours()
    {
        var path = folder.Write(
            "in.csv", "time,a,b\n2020-01-01 00:05,1,\n2020-01-01 00:35,3,5\n2020-01-01 01:10,7,\n2020-01-01 01:20,,2\n");
        Assert.Equal(Rows([2, 5], [7, 2]), TableFile.Read(path, TableKind.Readings, new() { Every = "1h" }).Values);
    }

    [Fact]
    public void Read_StationsThatNeverOverlap_SaysSo()
    {
        var path = folder.Write("in.csv", "a,b,c\n1.5,,3.1\n2.5,,1.2\n0.5,,2.2\n,4.5,0.3\n,1.5,2.4\n,2.5,1.1\n");
        Assert.Contains(
            TableFile.Read(path, TableKind.Readings).Warnings, warning => warning.Contains("a with b", StringComparison.Ordinal));
    }
}
