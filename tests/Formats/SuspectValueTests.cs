using static Acuity.Tests.Histories;

namespace Acuity.Tests.Formats;

/// <summary>Values that are not what they seem.</summary>
public class SuspectValueTests
{
    private const string Flagged =
        "date,a,a_flag,b,b_flag|2020-01-01,1.5,ok,2,bad|2020-01-02,9,bad,3,|2020-01-03,2.5,ok,1,|2020-01-04,3,ok,4,";

    [Fact]
    public void Read_Flags_AreWarnedOfUntilTheyAreDeclared()
    {
        Says(Read(Flagged).Warnings, "(b_flag)", "1 row of b as 'bad'", "`missing: 'bad'`");
        var table = Read(Flagged, new() { MissingText = ["bad"] });
        Assert.Equal([1.5, double.NaN, 2.5, 3], table.Values.Column(0));
        Assert.Equal([double.NaN, 3, 1, 4], table.Values.Column(1));
        Says(table.Warnings, "(a_flag)", "1 reading of a");
    }

    [Theory]
    [InlineData("qc", "1")]
    [InlineData("sky", "clear")]
    public void Read_AGapInAColumnThatIsLeftOut_SpoilsNoReading(string heading, string usual)
    {
        var text = $"date,a,{heading}|2020-01-01,1.5,{usual}|2020-01-02,2.5,MM|2020-01-03,0.5,{usual}";
        Assert.Equal([1.5, 2.5, 0.5], Read(text, new() { MissingText = ["MM"] }).Values.Column(0));
    }

    [Fact]
    public void Read_LabelsWithUnits_StayLabels()
    {
        var table = Histories.Read(new MemoryStream(Bytes(",0.5m,1.5m|0.5m,2,1|1.5m,1,3")), "in", TableKind.Matrix, new());
        Assert.Equal(["0.5m", "1.5m"], table.RowLabels);
    }

    [Fact]
    public void Read_ALoneFlag_IsForAllStations()
    {
        const string Text = "date,a,b,valid|2020-01-01,1.5,2,true|2020-01-02,9,3,false|2020-01-03,2.5,1,true";
        Says(Read(Text).Warnings, "(valid)", "a, b as 'false'");
        Assert.Equal([double.NaN, double.NaN], Read(Text, new() { MissingText = ["false"] }).Values.Row(1));
    }

    [Theory]
    [InlineData("date;a;b|2020-01-01;1,5 °C;2 °C|2020-01-02;-3,5 °C;")]
    [InlineData("1.5%,2%|-3.5%,")]
    [InlineData("a,b|1.5 m/s,2 m/s|-3.5 m/s,NA")]
    public void Read_UnitsInCells_GiveTheNumbers(string text) =>
        Assert.Equal([1.5, -3.5, 2, double.NaN], Read(text).Values.ToColumnMajorArray());

    [Fact]
    public void Read_UnitsInDoubt_AreWarnedOfOrRefused()
    {
        Says(Read("date,a|2020-01-01,1.5 °C|2020-01-02,35 °F").Warnings, "(a)", "units vary: °C, °F");
        Says(Read("date,a,b|2020-01-01,1.5 °C,34 °F|2020-01-02,2 °C,35 °F").Warnings, "a (°C), b (°F)");
        Refused(() => Read("date,a|2020-01-01,1.5|2020-01-02,2.5|2020-01-03,35 mm"), "line 4", "'35 mm' is not a number");
        Refused(() => Read("date,a,b|2020-01-01,1.5E,1|2020-01-02,2.5E,2"), "'1.5E' is not a number");
    }

    [Fact]
    public void Read_DirectionsAndTotals_AreToldFromOrdinaryValues()
    {
        var random = new Random(1);
        string Noise(double size) => Invariant($"{random.NextDouble() * size:F1}");
        int Around(int degrees) => (degrees + 340 + random.Next(40)) % 360;
        var text = "time,vane,rain,wide,wave,south_dir" + Lines(100, row =>
            $"{row},{Around(0)}.5,{(row % 50 * 3) + random.Next(3)}.5,{Noise(360)},{Math.Sin(row / 9.0):F3},{Around(180)}.5");
        var warnings = Read(text, new() { Columns = ["vane", "rain", "wide", "wave", "south_dir"] }).Warnings;
        Says(warnings, "wraps at north: vane.");
        Says(warnings, "running total: rain.");
    }
}
