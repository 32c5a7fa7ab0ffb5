namespace Acuity.Formats;

/// <summary>Reads tables: delimited text, NumPy's .npy and Excel's .xlsx. The content decides which, not the file's name.</summary>
public static class TableFile
{
    /// <summary>Reads one table.</summary>
    /// <exception cref="InputException">The file is missing, malformed, ambiguous or past a limit.</exception>
    public static Table Read(string path, TableKind kind = TableKind.Matrix, TableOptions? options = null) =>
        InputFile.Read(path, stream => Read(stream, path, kind, options ?? new()));

    internal static Table Read(Stream stream, string path, TableKind kind, TableOptions options)
    {
        Span<byte> start = stackalloc byte[6];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        var table = start switch
        {
            [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'] =>
                NpyFile.Read(stream, path, allowGaps: kind == TableKind.Readings),
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                TableBuilder.Build(Workbook.Open(stream, path, options), kind, options),
            _ => TableBuilder.Build(DelimitedText.Open(stream, path, options), kind, options),
        };
        return kind == TableKind.Readings ? ReadingsAudit.Apply(table, path, options.Missing) : table;
    }
}
