using System.Globalization;
using System.Text;
using static Acuity.Tests.Histories;

namespace Acuity.Tests.Formats;

public class PackedTests
{
    [Fact]
    public void Read_PackedPastTheLimit_IsRefusedBeforeItsEnd()
    {
        // Parts of 50 million cells each. Whoever reads on past the fifth meets damage, and would say so instead.
        var part = Savers.Gzip(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(string.Join(',', new int[50_000]) + "\n", 1000))));
        byte[] damaged = [.. part[..20], .. new byte[100]];
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refused(() => Read([.. part, .. part, .. part, .. part, .. part, .. damaged]), "limit of 200,000,000 cells");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }

    [Fact]
    public void Read_PackedArrayPastTheLimit_IsRefusedByItsHeader()
    {
        byte[] packed = [.. Savers.Gzip(BinaryTableTests.Npy("<f8", false, "20000, 20000", new double[100_000])), 0x1f, 0x8b, 1, 2, 3];
        Refused(() => Read(packed), "20000 × 20000 values, more than the limit");
    }

    [Fact]
    public void Read_MaskThatDoesNotFit_IsLeftOutWithAWarning()
    {
        var data = BinaryTableTests.Npy("<f8", false, "2, 2", [1, 2, 3, 5]);
        var table = Read(Savers.Zip([("data.npy", data), ("mask.npy", BinaryTableTests.Npy("<f8", false, "2,", [1, 0]))]));
        Assert.Equal(Rows([1, 2], [3, 5]), table.Values);
        Says(table.Warnings, "'mask' beside it is left out");
    }

    [Fact]
    public void Read_ZipOfSeveralTables_NeedsAChoice()
    {
        var zip = Savers.Zip([("a.csv", "x\n1.5\n2.5"u8.ToArray()), ("b.csv", "y\n3.5\n4.5"u8.ToArray())]);
        Refused(() => Read(zip), "`variable`", "`join`");
        Refused(() => Read(zip, new() { Variable = "c.csv" }), "holds no 'c.csv'");
        Assert.Equal(["y"], Read(zip, new() { Variable = "b.csv" }).ColumnNames);
    }

    [Fact]
    public void ParsePlain_AnyShortNumber_IsWhatTheRuntimeReads() => ForAll(2000, random =>
    {
        var text = (random.NextDouble() * Math.Pow(10, random.Next(-3, 7)) * (random.Next(2) - 0.5))
            .ToString(Invariant($"F{random.Next(8)}"), CultureInfo.InvariantCulture);
        Assert.True(NumberStyle.Point.TryParsePlain(text, out var value));
        Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
    });

    /// <summary>Written by Arrow, with two rows of each type that it has, and a list.</summary>
    [Fact]
    public void Read_ParquetOfEveryType_GivesTimesAndNumbers()
    {
        var table = TableFile.Read(Shared.Fixture("tables/types.parquet"), TableKind.Readings);
        Assert.Equal(["2020-01-01 01:00:00", "2020-01-02 02:30:00"], Times(table));
        Assert.Equal(["f32", "decimal", "i8", "i16", "i32", "u8", "u16", "u32", "u64", "text"], table.ColumnNames);
        Assert.All(table.Values.EnumerateColumns(), column => Assert.Equal([3, 1], column));
        Says(table.Warnings, "left out list as holding neither");
    }
}
