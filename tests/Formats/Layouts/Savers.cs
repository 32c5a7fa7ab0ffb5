using System.Globalization;
using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace Acuity.Tests.Formats;

/// <summary>Saves rows of cells in each container that can hold them.</summary>
internal static class Savers
{
    public static (string Extension, Func<object?[][], byte[]> Save)[] OfAnyRows =>
    [
        (".csv", rows => Text(rows, ",", ".")),
        (".txt", rows => Text(rows, ";", ",")),
        (".tsv.gz", rows => Gzip(Text(rows, "\t", "."))),
        (".xlsx", rows => BinaryTableTests.Workbook(("Sheet1", rows))),
    ];

    public static byte[] Text(object?[][] rows, string separator, string mark)
    {
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = mark };
        var lines = rows.Select(row => string.Join(separator, row.Select(cell => Convert.ToString(cell, numbers))) + "\r\n");
        return Encoding.UTF8.GetBytes(string.Concat(lines));
    }

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Fastest))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(IEnumerable<(string Name, byte[] Bytes)> files)
    {
        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    /// <summary>The first row gives the names. The others are written in groups of 32.</summary>
    public static byte[] Parquet(object?[][] rows) => Task.Run(() => ParquetAsync(rows)).GetAwaiter().GetResult();

    private static async Task<byte[]> ParquetAsync(object?[][] rows)
    {
        DataField FieldOf(object? name, int column) => rows.Skip(1).Select(row => row[column]).First(cell => cell is not null) switch
        {
            string => new DataField<string>((string)name!),
            double => new DataField<double?>((string)name!),
            _ => new DataField<long>((string)name!),
        };
        var fields = rows[0].Select(FieldOf).ToArray();
        var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file))
        {
            foreach (var some in rows.Skip(1).Chunk(32))
            {
                using var group = writer.CreateRowGroup();
                foreach (var (column, field) in fields.Index())
                {
                    await WriteAsync(group, field, [.. some.Select(row => row[column])]);
                }
            }
        }

        return file.ToArray();
    }

    private static Task WriteAsync(ParquetRowGroupWriter group, DataField field, object?[] cells) => field switch
    {
        DataField<string> => group.WriteAsync(field, cells.Cast<string>().ToArray()),
        DataField<long> => group.WriteAsync<long>(field, Array.ConvertAll(cells, cell => cell is int small ? small : (long)cell!)),
        _ => group.WriteAsync<double>(field, cells.Cast<double?>().ToArray().AsMemory()),
    };
}
