using static Acuity.Tests.Histories;

namespace Acuity.Tests.Formats;

public class NetCdfTests
{
    [Theory]
    [InlineData("days since 2020-02-28", "noleap", 1, "2020-03-01")]
    [InlineData("days since 2021-02-28", "all_leap", 1, "2021-02-29")]
    [InlineData("hours since 2021-02-29", "360_day", 36, "2021-02-30 12:00:00")]
    [InlineData("days since 0000-01-01", "365_day", 31, "0000-02-01")]
    [InlineData("days since 1582-10-04", "standard", 1, "1582-10-15")]
    [InlineData("days since 1582-10-04", "proleptic_gregorian", 1, "1582-10-05")]
    [InlineData("days since 2000-01-01", "julian", 0, "2000-01-14")]
    [InlineData("months since 1960-01-01", "standard", 13, "1961-02-01")]
    [InlineData("months since 1960-01-01", "360", 0.5, "1960-01-16")]
    [InlineData("years since 1960", "", 2, "1962-01-01")]
    [InlineData("seconds since 1992-10-8 15:15:42.5 -6:00", "", 0.5, "1992-10-08 21:15:43")]
    [InlineData("weeks since 2020-01-01 00:00:00 0:00", "", 1, "2020-01-08")]
    [InlineData("fortnights since 2020-01-01", "", 1, "1")]
    public void Read_UnitsAndCalendars_GiveTheDate(string units, string calendar, double count, string date)
    {
        var file = TwoByTwo().Numbers("time", "time", [count, count + 240], $"units={units}", $"calendar={calendar}");
        Assert.Equal(date, file.Read().RowLabels![0]);
    }

    [Fact]
    public void Read_TimesAsText_AreDates() =>
        Assert.Equal(["2020-01-01", "2020-01-02"], Times(TwoByTwo().Texts("Times", "time", ["2020-01-02", "2020-01-01"]).Read()));

    [Fact]
    public void Read_SeveralTimes_TakesTheOneThatDatesTheRows()
    {
        const string Units = "units=days since 2020-01-01";
        var counted = TwoByTwo().Numbers("time", "time", [0, 0], "axis=T").Numbers("time_centered", "time", [0, 1], Units);
        Assert.Equal(["2020-01-01", "2020-01-02"], Times(counted.Read()));
        Assert.Null(TwoByTwo().Numbers("start", "", [5], Units).Read().Times);
    }

    [Fact]
    public void Read_Forecasts_RunAlongIssuePlusLead()
    {
        var table = new NetCdfWriter(("step", 2), ("time", 2), ("x", 1))
            .Numbers("time", "time", [0, 12], "units=hours since 2020-01-01")
            .Numbers("step", "step", [0, 6], "units=hours")
            .Numbers("tas", "step time x", [1, 3, 2, 4])
            .Read();
        Assert.Equal([1, 2, 3, 4], table.Values.Column(0));
        Assert.Equal("2020-01-01 18:00:00", Times(table)[^1]);
    }

    [Fact]
    public void Read_MembersOnSteps_AreAveragedApart()
    {
        var table = new NetCdfWriter(("member", 2), ("time", 2), ("x", 1))
            .Numbers("time", "time", [0, 12], "units=hours since 2020-01-01")
            .Numbers("tas", "member time x", [1, 3, 10, 30])
            .Read(new() { Every = "1d" });
        Assert.Equal([2, 20], table.Values.Column(0));
    }

    [Fact]
    public void Read_ValuesOutOfRange_AreGapsWithAWarning()
    {
        var table = new NetCdfWriter(("time", 3), ("x", 1)).Numbers("tas", "time x", [1, 99, 2], "valid_max=50").Read();
        Assert.Equal([1, double.NaN, 2], table.Values.Column(0));
        Says(table.Warnings, "valid range of tas makes gaps of 1 value");
    }

    [Theory]
    [InlineData("station", "sample_dimension=obs", "do not fit")]
    [InlineData("obs", "instance_dimension=station", "points outside")]
    public void Read_RaggedArrayThatDoesNotAddUp_IsRefused(string along, string attribute, string cause) =>
        Refused(() => Ragged().Numbers("k", along, [1, 3, 0], attribute).Read(), cause);

    [Fact]
    public void Read_RaggedArray_KeepsNamesakesApartAndSaysWhatItLeavesOut()
    {
        var table = Ragged().Numbers("k", "station", [1, 1, 0], "sample_dimension=obs").Read();
        Assert.Equal(["a #1", "a #2"], table.ColumnNames);
        Says(table.Warnings, "no readings: c");
        Says(table.Warnings, "1 value that the file gives to no station");
    }

    [Fact]
    public void Read_RaggedArray_TakesPatternsForItsStationsAndRefusesLong()
    {
        var path = Shared.Fixture("layouts/netcdf-station-layouts/ragged.nc");
        Assert.Equal(["north", "east", "west"], TableFile.Read(path, TableKind.Readings, new() { Drop = ["s*"] }).ColumnNames);
        Refused(() => TableFile.Read(path, TableKind.Readings, new() { LongColumns = "a,b,c" }), "`long` does not apply");
    }

    [Fact]
    public void Read_ReadingsAtPoints_AreALongTable()
    {
        var table = new NetCdfWriter(("obs", 4))
            .Numbers("time", "obs", [0, 0, 1, 1], "units=days since 2020-01-01")
            .Texts("station", "obs", ["a", "b", "b", "a"])
            .Numbers("tas", "obs", [1.5, 2.5, 3.5, 4.5], "coordinates=time")
            .Read();
        Assert.Equal(Rows([1.5, 2.5], [4.5, 3.5]), table.Values);
    }

    [Fact]
    public void Read_ANameInSeveralGroups_IsRefusedWithTheirPaths() => Refused(
        () => TableFile.Read(Shared.Fixture("layouts/netcdf-groups/two.nc"), TableKind.Readings, new() { Variable = "tas" }),
        "north/tas, south/tas");

    private static NetCdfWriter TwoByTwo() => new NetCdfWriter(("time", 2), ("x", 2)).Numbers("tas", "time x", [1, 2, 3, 5]);

    private static NetCdfWriter Ragged() => new NetCdfWriter(("station", 3), ("obs", 3))
        .Texts("name", "station", ["a", "a", "c"])
        .Numbers("time", "obs", [0, 0, 1], "units=days since 2020-01-01")
        .Numbers("tas", "obs", [1.5, 2.5, 3.5], "coordinates=time");
}
