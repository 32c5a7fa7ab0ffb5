using static Acuity.Tests.Histories;

namespace Acuity.Tests.Formats;

public class TimeTests
{
    [Theory]
    [InlineData("time", "Mon Mar 01 01:30:00 CET 2021")]
    [InlineData("time", "Mon Mar 01 2021 01:30:00 GMT+0100 (Central European Time)")]
    [InlineData("time", "2021-03-01T01:30+01:00[Europe/Paris]")]
    [InlineData("time", "2021-03-01 00:30:00 +0000 UTC")]
    [InlineData("time", "20210301T003000Z")]
    [InlineData("time", "20210301:0030")]
    [InlineData("time", "2021-03-01_00:30:00")]
    [InlineData("time", "01.03.2021 00:30 - 01.03.2021 01:30")]
    [InlineData("time", "2021-03-01 00:30 XYZT")]
    [InlineData("time", "1614558600000000")]
    [InlineData("t", "1614558600000")]
    [InlineData("date,time", "44256,0.0208")]
    [InlineData("date,time", "20210301,003000")]
    [InlineData("date,time", "2021-02-28,19:30 EST")]
    [InlineData("date,time", "2021-03-01,00:30-01:30")]
    [InlineData("date,time,half", "2021-03-01,12:30,AM")]
    [InlineData("time,utc_offset", "2021-03-01 06:00,5.5")]
    [InlineData("time,utc_offset_seconds", "2021-03-01 01:30,3600")]
    [InlineData("year,month,day,hour,minute", "2021,Mar,1,0,30")]
    [InlineData("YY,MM,DD,hh,mm", "21,03,01,00,30")]
    [InlineData("year,doy,hour", "2021,60,0.5")]
    [InlineData("Date Local,Time Local,Date GMT,Time GMT", "2021-02-28,18:30,2021-03-01,00:30")]
    public void Read_AWayToWriteATime_GivesIt(string headings, string cells) =>
        Assert.Equal("2021-03-01 00:30:00", Times(Read($"{headings},a,b|{cells},1.5,2.5|{cells},3.5,0.5"))[0]);

    [Fact]
    public void Read_ARegion_FollowsItsSummerTime()
    {
        var table = Read("time,timezone,a|2021-01-01 12:00,Europe/Paris,1.5|2021-07-01 12:00,Europe/Paris,2.5");
        Assert.Equal(["2021-01-01 11:00:00", "2021-07-01 10:00:00"], Times(table));
        Says(table.Notes, "in UTC, from Europe/Paris");
    }

    [Fact]
    public void Read_ZonesInDoubt_AreRefusedOrPointedOut()
    {
        Refused(() => Read("time,a|2021-01-01 12:00 IST,1.5|2021-01-01 13:00 UTC,2.5"), "line 2", "'IST' is not known");
        Says(Read("time,a|2021-01-01 12:00 CST,1.5|2021-01-01 13:00 EST,2.5").Warnings, "CST (-06:00)");
        Says(Read("time,a|2021-01-01 12:00 EST,1.5|2021-01-01 13:00,2.5").Warnings, "line 3", "no zone");
    }

    [Fact]
    public void Read_RowsOutOfOrder_AreSortedWithTheirLabelsAndRepeats()
    {
        var table = Read("date,a|14/01/2020,1.5|13/01/2020,2.5|14/01/2020,3.5|01/02/2019,4.5");
        Assert.Equal([4.5, 2.5, 1.5, 3.5], table.Values.Column(0));
        Assert.Equal(["01/02/2019", "13/01/2020", "14/01/2020", "14/01/2020"], table.RowLabels);
        Says(table.Warnings, "not in order of time");
        Says(table.Warnings, "1 row repeat");
        Assert.Empty(Read("date,a|2020-01-01,1.5|2020-01-02,2.5").Warnings);
    }

    [Theory]
    [InlineData("2020-01-02|2020-02-30|2020-01-01", "'2020-02-30' is no time")]
    [InlineData("2020-01-02||2020-01-01", "line 3: has no time")]
    public void Read_ARowWithoutATime_KeepsTheFilesOrderAndSaysSo(string dates, string warning)
    {
        var table = Read("date,a" + Lines(3, row => $"{dates.Split('|')[row]},{row + 0.5}"));
        Assert.Equal([0.5, 1.5, 2.5], table.Values.Column(0));
        Says(table.Warnings, warning, "file's order");
    }

    [Fact]
    public void Read_DayAndMonthInDoubt_TakesTheOrderlyWayAndSaysWhereItMatters()
    {
        var monthly = Read("date,a" + Lines(24, row => $"{(row % 12) + 1:D2}/01/{2020 + (row / 12)},{row * 3 % 7}.5"));
        Assert.Equal("2020-02-01", Times(monthly)[1]);
        Assert.Empty(monthly.Warnings);
        Says(Read("date,a|11/01/2020,1.5|12/01/2020,2.5|01/02/2020,0.5").Warnings, "day first", "`dates: mdy`");
    }

    [Theory]
    [InlineData("date,a|31.12.49,1.5|01.01.50,2.5")]
    [InlineData("year,month,day,a|49,12,31,1.5|50,1,1,2.5")]
    public void Read_ShortYears_StayTogether(string text) => Assert.Equal(["1949-12-31", "1950-01-01"], Times(Read(text)));

    [Theory]
    [InlineData("year")]
    [InlineData("k")]
    public void Read_NumberedSteps_AreNoYears(string heading)
    {
        var table = Read($"{heading},a,b" + Lines(150, row => $"{149 - row},{row % 7}.5,{row % 11}.5"));
        Assert.Null(table.Times);
        Assert.Equal(Enumerable.Range(0, 150).Select(step => Invariant($"{step}")), table.RowLabels);
    }

    [Fact]
    public void Read_HoursThatStartAgain_AreNotSorted() =>
        Assert.Equal(["22", "23", "0", "1", "22"], Read("time,a|22,1.5|23,2.5|0,0.5|1,3.5|22,1.1").RowLabels);

    [Fact]
    public void Read_DaysOfTheYearOverNewYear_AreNotSorted() =>
        Assert.Equal("200", Read("doy,a" + Lines(365, row => $"{((row + 199) % 365) + 1},{row * 3 % 7}.5")).RowLabels![0]);

    [Fact]
    public void Read_ADateForAllAndATimeOfDayForEach_AreMatched()
    {
        const string Text = "date,time a,a,time b,b|2020-01-01,01:00,1.5,02:00,2.5|2020-01-01,02:00,3.5,01:00,0.5";
        Assert.Equal(Rows([1.5, 0.5], [3.5, 2.5]), Read(Text).Values);
        Says(Read("date,high,time,low|2020-01-01,1.5,14:00,0.5|2020-01-02,2.5,15:00,1").Warnings, "each row is taken as one time");
    }

    [Fact]
    public void Read_ASlipAmongTimesThatAreMatched_IsRefused()
    {
        const string Text = "t1,a,t2,b|2020-01-01,1.5,2020-01-02,2|2020-01-02,2.5,2020-01-33,1|2020-01-03,0.5,2020-01-04,4";
        Refused(() => Read(Text), "line 3, column 3", "'2020-01-33' is no time");
    }

    [Fact]
    public void Read_ReadingWithoutATime_IsRefused() =>
        Refused(() => Read("t,s,v|2020-01-01,a,1.5|,b,2.5|2020-01-02,a,3", new() { LongColumns = "t,s,v" }), "line 3", "needs its time");
}
