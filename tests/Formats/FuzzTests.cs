using System.Text;

namespace Acuity.Tests.Formats;

/// <summary>Damaged files must give a result or an <see cref="InputException"/> that names the file.</summary>
public class FuzzTests
{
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
        var table =
            TableFile.Read(stream, "file", (TableKind)random.Next(3), new() { Header = Maybe(), Labels = Maybe(), DecimalComma = Maybe() });
        Assert.Equal(table.Values.ColumnCount, table.ColumnNames?.Count ?? table.Values.ColumnCount);
    });

    [Fact]
    public void Npy_Damaged_GivesATableOrAnError() => Fuzz(BinaryTableTests.Npy("<f8", false, "2, 2", [1, 2, 3, 4]), (stream, _) =>
        Assert.DoesNotContain(TableFile.Read(stream, "file", TableKind.Ensemble, new()).Values.Enumerate(), double.IsNaN));

    [Theory]
    [InlineData("grid-classic.nc")]
    [InlineData("grid-4.nc")]
    [InlineData("readings.npz")]
    [InlineData("long.csv")]
    [InlineData("long.csv.gz")]
    [InlineData("long.zip")]
    public void Container_Damaged_GivesATableOrAnErrorInBoundedMemory(string name) =>
        Fuzz(File.ReadAllBytes(Shared.Fixture($"tables/{name}")), (stream, _) =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Assert.NotEqual(0, TableFile.Read(stream, "file", TableKind.Readings, new()).Values.ColumnCount);
            }
            finally
            {
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 * Limits.FileBytes);
            }
        });

    [Fact]
    public void Sdpa_Damaged_GivesAProblemOrAnError() =>
        Fuzz(Encoding.UTF8.GetBytes(SdpaTests.Sample), (stream, _) => Assert.NotEmpty(SdpaFile.Read(stream, "file").Blocks));

    [Theory]
    [InlineData("'kind':'ensemble','states':[[1,2],[3,1],[0,5]],'measurements':[[1,2],[2,1],[4,4]],'steps':2")]
    [InlineData("'kind':'covariances','state':[[2,1],[1,2]],'cross':[1,0],'measurement':3")]
    [InlineData("'kind':'model','model':{'name':'linear','transition':[[1,1],[0,1]],'sensorMatrix':[1,0]},"
        + "'mean':[0,1],'covariance':2,'filter':{'name':'ukf'}")]
    public void Problem_Damaged_GivesADesignOrAnError(string prior)
    {
        var text = "{'prior':{" + prior + "},'bound':{'variance':[1.7,2.5]},'sensors':{'cost':2,'maxPrecision':9}}";
        Fuzz(Encoding.UTF8.GetBytes(text.Replace('\'', '"')), (stream, _) =>
            Assert.True(double.IsFinite(Exact.Design(ProblemReader.Read(stream, "file", new()).Problem).Ratio)));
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

        var fault = Record.Exception(() => read(new MemoryStream([.. bytes]), random));
        Assert.True(
            fault is null || (fault is InputException && fault.Message.Contains("file", StringComparison.Ordinal)),
            $"{(original.Contains((byte)0) ? "" : Encoding.UTF8.GetString([.. bytes]))}\n{fault}");
    });
}
