using System.Globalization;
using System.Text;

namespace Acuity.Tests.Formats;

public class TextTableTests
{
    private const string Plain = "date,Brest,Köln\n2020-01-01,1.5,-2\n2020-01-02,,1234.25\n2020-01-03,3,0.125\n";

    private static readonly double[] Expected = [1.5, double.NaN, 3, -2, 1234.25, 0.125];

    [Theory]
    [InlineData(Plain)]
    [InlineData("date,Brest,Köln\r\n2020-01-01,1.5,-2\r\n\r\n2020-01-02,NA,1234.25\r2020-01-03,3,0.125")]
    [InlineData("Datum;Brest;Köln\n01.01.2020;1,5;-2\n02.01.2020;;1.234,25\n03.01.2020;3;0,125\n")]
    [InlineData("sep=;\ndate;Brest;Köln;\n2020-01-01;1.5;-2;\n;;;\n2020-01-02;NaN;1234.25;\n2020-01-03;3;0.125;\n")]
    [InlineData("date\tBrest\tKöln\n1 Jan 2020\t1,5\t-2\n2 Jan 2020\t\t1234,25\n3 Jan 2020\t3\t0,125\n")]
    [InlineData("# Brest Köln\n1.500e+00 -2.000e+00\nnan 1.23425e+03\n3.000e+00 1.250e-01\n")]
    [InlineData("Brest Köln\n   1.5D+00  -2.0D+00\n   NaN   1.23425d3\n   3.0D+00   1.25D-01\n")]
    [InlineData("time Brest Köln\n2020-01-01 10:00 1.5 -2\n2020-01-01 11:00 NA 1234.25\n2020-01-01 12:00 3 0.125\n")]
    [InlineData("\"date\",\"Brest\",\"Köln\"\n\"Jan 1, 2020\",\"1.5\",\"-2\"\n\"Jan 2, 2020\",\"\",\"1,234.25\"\n"
        + "\"Jan 3, 2020\",\"3\",\"0.125\"\n")]
    [InlineData("Weather, 2020\nStations,2\n\ndate, Brest, Köln\n,°C,°C\n2020-01-01, 1.5, −2\n2020-01-02, n/a, 1234.25\n"
        + "2020-01-03, 3, 0.125\nTotal,4.5,1232.375\nSource: our own\n")]
    [InlineData(",Brest,Köln\n0,1.5,-2\n1,,1234.25\n2,3,0.125\n")]
    [InlineData("\"Brest\" \"Köln\"\n\"1\" 1.5 -2\n\"2\" NA 1234.25\n\"3\" 3 0.125\n")]
    [InlineData("date,Brest,Köln\n43831,1.5,-2\n43832,,1234.25\n43833,3,0.125\n")]
    [InlineData("year,month,Brest,,Köln,note\n2020,1,1.5,,-2,ok\n2020,2,,,1234.25,late\n2020,3,3,,0.125,ok\n")]
    [InlineData("Brest,Köln,when\n1.5,-2,1/1/20\n,1234.25,1/2/20\n3,0.125,1/3/20\n")]
    public void Read_AsPeopleSaveIt_GivesTheSameTable(string text) => Check(Read(text));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void Read_AnyEncoding_GivesTheSameTable(int codePage, bool mark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        Check(Histories.Read(
            new MemoryStream([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Plain)]), "t.csv", TableKind.Readings, new()));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void Read_AnyCulture_GivesTheSameTableAndMessages(string culture)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Check(Read(Plain.Replace("date", "TIME", StringComparison.Ordinal)));
            Refused(() => Bound.Variance(-0.5), "-0.5");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("date,1001,1002\n2020-01-01,1.5,2\n2020-01-02,2.5,3\n", "1001")]
    [InlineData(",0,1\n0,1.5,2\n1,2.5,3\n", "0")]
    [InlineData("\"7\",\"8\"\n1.5,2\n2.5,3\n", "7")]
    [InlineData("0,1,2\n1.5,2.0,1.0\n2.5,3.0,4.0\n", "0")]
    [InlineData("1001,1002\n1.5,2\n2.5,3\n1,2\n2,1\n1,1\n3,2\n", "1001")]
    [InlineData("1,2\n1.5,2\n2.5,3\n", null)]
    public void Read_AllDigitNames_AreToldFromData(string text, string? firstName)
    {
        var table = Read(text);
        Assert.Equal(firstName, table.ColumnNames?[0]);
        Assert.Equal(firstName is null ? 1 : 1.5, table.Values[0, 0]);
    }

    [Fact]
    public void Read_MatrixWithMixedLabels_KeepsEveryRow()
    {
        var table = Read(",x,v\ngps,1,0\nacc1,0,1\nacc2,0,2\n", TableKind.Matrix);
        Assert.Equal(Rows([1, 0], [0, 1], [0, 2]), table.Values);
        Assert.Equal(["gps", "acc1", "acc2"], table.RowLabels);
    }

    [Theory]
    [InlineData("a,b\n1,2\n3,x\n4,5\n6,7\n", "t.csv, line 3, column 2 (b)", "'x' is not a number")]
    [InlineData("a,b\n1.5*,2\n3,4\n5,6\n", "line 2, column 1", "'1.5*'")]
    [InlineData("x,2.5\n3,4\n5,6\n", "line 1, column 1", "'x'")]
    [InlineData("a,b,c\n1,2,3\n4,5\n6,7,8\n9,1,2\n", "line 3", "has 2 cells")]
    [InlineData("a,b\n1,2\n4,5,6\n6,7\n9,1\n", "line 3", "has 3 cells")]
    [InlineData("a,b\n1,2\n4,inf\n", "line 3, column 2", "finite")]
    [InlineData("a,b\n", "t.csv", "no numbers")]
    [InlineData("a,b\n1,2\n3,\"4\n5,6\n7,8\n", "line 3", "quote")]
    [InlineData("a\tb\n1,234\t5,678\n2,345\t6,789\n", "t.csv", "`decimal")]
    [InlineData("a;b\n1,5;2,5\n3,5;4.25\n", "line 3, column 2", "`decimal")]
    [InlineData(
        "3,4,5,6\n1.1,2.2,6.5,1.5\n5.1,6.2,1.5,7.5\n1.1,2.2,6.5,1.5\n5.1,6.2,1.5,7.5\n1.1,2.2,6.5,1.5\n5.1,6.2,1.5,7.5\n",
        "line 1",
        "`header: yes`")]
    [InlineData("t,a\n1,5\n2,3\n4,6\n8,1\n9,2\n15,4\n18,8\n30,1\n", "column 1", "`labels: yes`")]
    [InlineData("station,2020-01-01,2020-01-02\nA,1,2\nB,3,4\n", "t.csv", "transposed")]
    [InlineData(
        "date,site,t,p\n2020-01-01,A,1,5\n2020-01-01,B,2,7\n2020-01-02,A,3,6\n2020-01-02,B,4,9\n", "t.csv", "`long: \"date,site,t\"`")]
    public void Read_FaultyOrAmbiguous_NamesThePlaceAndTheCause(string text, string place, string cause) =>
        Refused(() => Read(text), place, cause);

    [Fact]
    public void Read_WithTheOptionThatSettlesIt_Succeeds()
    {
        const string Text = "a\tb\n1,234\t5,678\n2,345\t6,789\n";
        Assert.Equal(1.234, Read(Text, options: new() { DecimalComma = true }).Values[0, 0]);
        Assert.Equal(1234, Read(Text, options: new() { DecimalComma = false }).Values[0, 0]);
        Assert.Equal(Rows([1.5], [2.5]), Read("1,5\n2,5\n", options: new() { DecimalComma = true }).Values);
        Assert.Equal(Rows([4], [6]), Read("1,2\n3,4\n5,6\n", options: new() { Header = true, Labels = true }).Values);
    }

    [Fact]
    public void Read_GapInAnEnsemble_IsRefused() =>
        Refused(() => Read("a,b\n1,2\n3,NaN\n", TableKind.Ensemble), "line 3, column 2 (b)", "gaps");

    [Fact]
    public void Read_DeadStationAndMissingCode_ArePointedOut()
    {
        const string Text = "date,A,B,C\n2020-01-01,1,,5\n2020-01-02,2,,-999\n2020-01-03,4,,6\n2020-01-04,3,,8\n";
        var warnings = string.Join('\n', Read(Text).Warnings);
        Assert.Contains("B (no readings)", warnings);
        Assert.Contains("-999 in C at 2020-01-02", warnings);
        Assert.Contains("4 of 12 readings are gaps", warnings);
        Assert.Equal(double.NaN, Read(Text, options: new() { Missing = [-999] }).Values[1, 2]);
    }

    private static Table Read(string text, TableKind kind = TableKind.Readings, TableOptions? options = null) =>
        Histories.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t.csv", kind, options ?? new());

    private static void Check(Table table)
    {
        Assert.Equal(Expected, table.Values.ToColumnMajorArray());
        Assert.Equal(["Brest", "Köln"], table.ColumnNames);
    }
}
