using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Acuity.Tests.Formats;

/// <summary>Damaged files must give a result, or an <see cref="InputException"/> with a true place and a cause, in little memory.</summary>
public partial class FuzzTests
{
    // No message holds this name by chance.
    private const string Name = "q7z.in";

    // The most that may be allocated for one input of a few kilobytes. An HDF5 file may unpack to a thousand times its size.
    private const long MostBytes = 64_000_000;
    private const long MostBytesForHdf5 = 400_000_000;

    // The HDF5 library reserves one array of the length that a damaged part claims, before any guard can see it. Nothing is written there.
    private const long OneArray = int.MaxValue;

    private static readonly string[] Scraps =
    [
        "\n", "\r", ",", ";", "\t", " ", "\"", "#", "-", ".", "0", "1e999", "999999999", "NaN", "{", "}", "[", "]", "null",
        "\\ud800", "\0", "é", "sep=", "date", "Total", "\"\"",
    ];

    [Theory]
    [InlineData("Title\ndate,a,b\n,m,m\n2020-01-01,1.5,2\n2020-01-02,,4\n2020-01-03,5,6\nTotal,6.5,12\n")]
    [InlineData(";0;1\n0;1,5;2\n1;3;4\n")]
    [InlineData("# a b\n1 2\n3 4\n5 6\n7 8\n1 2\n3 4\n5 6\n7 8\n")]
    public void Table_Damaged_GivesATableOrAnError(string text) => Fuzz(Encoding.UTF8.GetBytes(text), (stream, random) =>
    {
        bool? Maybe() => random.Next(6) is < 2 and var choice ? choice == 0 : null;
        var kind = (TableKind)random.Next(3);
        var table = Histories.Read(stream, Name, kind, new() { Header = Maybe(), Labels = Maybe(), DecimalComma = Maybe() });
        Assert.Equal(table.Values.ColumnCount, table.ColumnNames?.Count ?? table.Values.ColumnCount);
    });

    [Fact]
    public void Npy_Damaged_GivesATableOrAnError() => Fuzz(BinaryTableTests.Npy("<f8", false, "2, 2", [1, 2, 3, 4]), (stream, _) =>
        Assert.DoesNotContain(Histories.Read(stream, Name, TableKind.Ensemble, new()).Values.Enumerate(), double.IsNaN));

    [Theory]
    [InlineData("grid-classic.nc")]
    [InlineData("grid-4.nc")]
    [InlineData("readings.npz")]
    [InlineData("long.csv")]
    [InlineData("long.csv.gz")]
    [InlineData("long.zip")]
    [InlineData("types.parquet")]
    public void Container_Damaged_GivesATableOrAnError(string name) =>
        Fuzz(File.ReadAllBytes(Shared.Fixture($"tables/{name}")), (stream, _) =>
            Assert.NotEqual(0, Histories.Read(stream, Name, TableKind.Readings, new()).Values.ColumnCount));

    [Theory]
    [InlineData("Site: a|lat,5.5|date,time,v|2020-01-02,24:00,1.5 mm|2020-01-01,1:00 PM,2 mm|Site: b|date,time,w|2020-01-01,3:00,4 mm")]
    [InlineData("time,tz,site,v,qc|1/2/20 1:00,EST,01,1.5,ok|1/2/20 1:00,-5,1,2,bad|2/1/20 1:00,Asia/Tokyo,01,3,|2/1/20 1:00,Z,1,4,")]
    [InlineData("year,month,day,hour,a,time,b|99,12,31,2330,1.5,43831.04167,2|0,1,1,30,2.5,43831.5,3|0,1,2,130,3,43832,1")]
    [InlineData("Site,a,,b|Latitude,1.5,,2|Longitude,3,,4|t,x,y,x|1600000000,1.5,2,3|1600003600,4,5,6")]
    [InlineData("station,lat,lon,2001,2002,2003,2004,2005|a,1,2,3.5,4,5,6,7|b,2,3,1.5,2,3,4,5")]
    public void History_Damaged_GivesATableOrAnError(string text) => Fuzz(Histories.Bytes(text), (stream, random) =>
    {
        bool Sometimes() => random.Next(4) == 0;
        TableOptions options = new() { Transpose = Sometimes(), Join = Sometimes(), Every = Sometimes() ? "1d" : null };
        var table = Histories.Read(stream, Name, TableKind.Readings, options);
        Assert.Equal(table.Values.RowCount, table.RowLabels?.Count ?? table.Values.RowCount);
    });

    [Fact]
    public void RaggedArray_Damaged_GivesATableOrAnError()
    {
        var file = new NetCdfWriter(("station", 2), ("obs", 4), ("member", 1))
            .Texts("id", "station", ["a", "b"], "cf_role=timeseries_id")
            .Numbers("size", "station", [2, 2], "sample_dimension=obs")
            .Numbers("time", "obs", [0, 1, 0, 1], "units=days since 2020-01-01 00:00", "calendar=noleap")
            .Numbers("tas", "obs member", [1.5, 2, 3, 5], "coordinates=time", "valid_max=9");
        Fuzz(file.Save(), (stream, _) => Assert.NotEqual(0, Histories.Read(stream, Name, TableKind.Readings, new()).Values.ColumnCount));
    }

    [Fact]
    public void Sdpa_Damaged_GivesAProblemOrAnError() =>
        Fuzz(Encoding.UTF8.GetBytes(SdpaTests.Sample), (stream, _) => Assert.NotEmpty(SdpaFile.Read(stream, Name).Blocks));

    [Theory]
    [InlineData("'kind':'ensemble','states':[[1,2],[3,1],[0,5]],'measurements':[[1,2],[2,1],[4,4]],'steps':2")]
    [InlineData("'kind':'covariances','state':[[2,1],[1,2]],'cross':[1,0],'measurement':3")]
    [InlineData("'kind':'model','model':{'name':'linear','transition':[[1,1],[0,1]],'sensorMatrix':[1,0]},"
        + "'mean':[0,1],'covariance':2,'filter':{'name':'ukf'}")]
    public void Problem_Damaged_GivesADesignOrAnError(string prior)
    {
        var text = "{'prior':{" + prior + "},'bound':{'variance':[1.7,2.5]},'sensors':{'cost':2,'maxPrecision':9}}";
        static ProblemFile Load(Stream stream) => ProblemReader.Read(JsonFile.Parse(stream, new ProblemContext(Name, new())).Object());
        Fuzz(Encoding.UTF8.GetBytes(text.Replace('\'', '"')), (stream, _) =>
            Assert.True(double.IsFinite(Exact.Design(Load(stream).Problem).Ratio)));
    }

    private static void Fuzz(byte[] original, Action<Stream, Random> read) => ForAll(2500, random =>
    {
        // Moving the bytes of a binary file breaks it at once, so half of the damage is done in place.
        var bytes = original.ToList();
        var isInPlace = original.Contains((byte)0) && random.Next(2) == 0;
        for (var damage = random.Next(1, 5); damage > 0; damage--)
        {
            if (isInPlace)
            {
                bytes[random.Next(bytes.Count)] = (byte)random.Next(256);
                continue;
            }

            var at = random.Next(bytes.Count + 1);
            bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(4) == 0 ? random.Next(20) : random.Next(2)));
            bytes.InsertRange(at, random.Next(4) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                _ => Encoding.UTF8.GetBytes(Scraps[random.Next(Scraps.Length)]),
            });
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        var fault = Record.Exception(() => read(new MemoryStream([.. bytes]), random));
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        var text = original.Contains((byte)0) ? null : Encoding.UTF8.GetString([.. bytes]);
        var most = original is [0x89, (byte)'H', ..] ? MostBytesForHdf5 : MostBytes;
        var reserved = fault?.Message.Contains("larger than the file", StringComparison.Ordinal) == true ? OneArray : 0;
        Assert.True(allocated <= most + reserved, Invariant($"{allocated:N0} bytes were taken.\n{text}\n{fault}"));
        Assert.True(fault is null || (fault is InputException refusal && IsTrue(refusal, text)), $"{text}\n{fault}");
    });

    /// <summary>The place is in the file, the cause is in a user's words, and a cell that it quotes is on the line that it names.</summary>
    private static bool IsTrue(InputException fault, string? text)
    {
        var isWorded = fault.Cause.Contains(' ', StringComparison.Ordinal) && !Jargon().IsMatch(fault.Cause);

        // A problem file may name a table, which is then the place, while the cause leads back to the field.
        var isInATable = fault.Cause.EndsWith($" in {Name})", StringComparison.Ordinal) && text!.Contains($"\"{fault.Place}\"");
        if (!isWorded || !(isInATable || fault.Place.StartsWith(Name, StringComparison.Ordinal)))
        {
            return false;
        }

        var place = Line().Match(fault.Place);
        if (!place.Success || text is null)
        {
            return true;
        }

        var lines = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Split('\n');
        var number = int.Parse(place.Groups[1].Value, CultureInfo.InvariantCulture);
        if (number < 1 || number > lines.Length)
        {
            return false;
        }

        // A cell in quotes may run over several lines, and bytes that are not UTF-8 are read in another encoding.
        var isPlain = !text.Contains('"', StringComparison.Ordinal) && Ascii.IsValid(text);
        var quoted = QuotedCell().Match(fault.Cause);
        return !isPlain || !quoted.Success || lines[number - 1].Contains(quoted.Groups[1].Value, StringComparison.Ordinal);
    }

    [GeneratedRegex("Exception|Object reference|Index was|out of range|Parameter '|Arithmetic operation|System[.]")]
    private static partial Regex Jargon();

    [GeneratedRegex(", line ([0-9]+)")]
    private static partial Regex Line();

    [GeneratedRegex("^(?:is |but is )?'([^'…]+)")]
    private static partial Regex QuotedCell();
}
