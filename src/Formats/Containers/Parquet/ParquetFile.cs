using Parquet;
using Parquet.Schema;

namespace Acuity.Formats;

/// <summary>A Parquet file as cells. Its numbers are taken as they are, and all else as the text that a CSV file would have.</summary>
internal sealed class ParquetFile(ParquetReader reader, string path, TableOptions options)
{
    public static Cells Read(Stream stream, string path, TableOptions options)
    {
        try
        {
            // The library has only an asynchronous interface. On the pool, waiting for it cannot block a caller's own context.
            return Task.Run(() => ReadAsync(stream, path, options)).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // A damaged file can fail anywhere in the library, with exceptions of any type.
            throw new InputException(path, $"is not a Parquet file that can be read: {LibraryFault.CauseOf(fault)}");
        }
    }

    private static async Task<Cells> ReadAsync(Stream stream, string path, TableOptions options)
    {
        var reader = await ParquetReader.CreateAsync(stream, leaveStreamOpen: true).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            return await new ParquetFile(reader, path, options).ReadAsync().ConfigureAwait(false);
        }
    }

    private async Task<Cells> ReadAsync()
    {
        // pandas writes its index last, and a table has it first.
        var index = PandasIndex();
        var plain = reader.Schema.Fields.OfType<DataField>().Where(ParquetChunk.IsPlain);
        DataField[] fields = [.. plain.OrderBy(field => !index.Contains(field.Name))];
        var rows = reader.RowGroups.Sum(group => (double)group.RowCount);
        Require.That(rows > 0 && fields.Length > 0, path, $"holds no numbers");
        Require.That(rows * fields.Length <= Limits.Cells, path, $"holds more than the limit of {Limits.Cells:N0} cells");

        var parser = new CellParser(NumberStyle.Point, new GapCodes(options.MissingText), new Dense((int)rows, fields.Length));
        var firstRow = 0;
        for (var number = 0; number < reader.RowGroupCount; number++)
        {
            using var group = reader.OpenRowGroupReader(number);
            foreach (var (column, field) in group.RowCount > 0 ? fields.Index() : [])
            {
                await new ParquetChunk(group, field, parser, firstRow, column).ReadAsync().ConfigureAwait(false);
            }

            firstRow += (int)group.RowCount;
        }

        var cells = new Cells(path, parser.Numbers)
        {
            Headings = Array.ConvertAll(fields, Heading),
            Texts = parser.Texts,
            DeclaredWords = parser.DeclaredWords,
        };
        string[] others = [.. reader.Schema.Fields.Except(fields).Select(field => field.Name)];
        if (others.Length > 0)
        {
            cells.Remarks.Warnings.Add($"{path}: left out {Wording.List(others)} as holding neither numbers, times nor text.");
        }

        CellUnits.Read(cells, NumberStyle.Point);
        return cells;
    }

    /// <summary>pandas makes up a name for an index that has none.</summary>
    private static string Heading(DataField field) => field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : field.Name;

    private string[] PandasIndex()
    {
        if (!reader.CustomMetadata.TryGetValue("pandas", out var metadata))
        {
            return [];
        }

        using var document = JsonDocument.Parse(metadata);
        return document.RootElement.TryGetProperty("index_columns", out var index)
            ? [.. index.EnumerateArray().Where(name => name.ValueKind == JsonValueKind.String).Select(name => name.GetString()!)]
            : [];
    }
}
