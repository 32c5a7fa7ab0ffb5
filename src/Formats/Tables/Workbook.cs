using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Acuity.Formats;

/// <summary>One sheet of an Excel workbook, as cells.</summary>
internal static class Workbook
{
    public static Grid Open(Stream stream, string path, TableOptions options)
    {
        var sheets = ReadSheets(stream, path);
        var names = string.Join(", ", sheets.Select(sheet => $"'{sheet.Name}'"));
        var chosen = sheets.FindAll(sheet => options.Sheet is { } wanted
            ? sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)
            : sheet.Rows.Count(row => Array.Exists(row.Cells, NumberStyle.IsNumberInAnyStyle)) > (sheets.Count > 1 ? 1 : 0));
        Require.That(chosen.Count > 0 || options.Sheet is null, path, $"has no sheet '{options.Sheet}'. Its sheets are {names}");
        Require.That(chosen.Count > 0, path, $"holds no numbers");
        Require.That(chosen.Count == 1, path, $"has numbers on several of its sheets {names}. Choose one with --sheet");

        // Numbers typed as text keep their writer's decimal mark, and true numbers are given none.
        var rows = chosen[0].Rows;
        var style = options.DecimalComma is { } comma
            ? (comma ? NumberStyle.Comma : NumberStyle.Point)
            : NumberStyle.Detect(rows.SelectMany(row => row.Cells));
        Require.That(style is not null, path, $"a comma as in 1,234 is ambiguous. Settle it with --decimal comma or --decimal point");
        return new Grid($"{path}, sheet '{chosen[0].Name}'", rows, style!, "row");
    }

    private static List<(string Name, List<Row> Rows)> ReadSheets(Stream stream, string path)
    {
        // The library asks for Windows-1252 by its number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            CheckUnpackedSize(stream, path);
            using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            List<(string, List<Row>)> sheets = [];
            do
            {
                Require.Cells(reader.RowCount, reader.FieldCount, path);
                List<Row> rows = [];
                for (var line = 1; reader.Read(); line++)
                {
                    rows.Add(new Row(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))]));
                }

                sheets.Add((reader.Name, rows.FindAll(row => row.FilledWidth > 0)));
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // A damaged archive can fail in any of the layers below, each with exceptions of its own.
            throw new InputException(path, $"is not a workbook that can be read: {fault.Message}");
        }
    }

    private static void CheckUnpackedSize(Stream stream, string path)
    {
        if (stream.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            var unpacked = archive.Entries.Sum(entry => (double)entry.Length);
            Require.That(unpacked <= Limits.FileBytes, path, $"unpacks to more than the limit of {Limits.FileBytes:N0} bytes");
        }

        stream.Position = 0;
    }

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double number => WithoutMark(number.ToString("R", CultureInfo.InvariantCulture)),
        DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
    };

    /// <summary>12.5 as 125E-1, which reads the same in every style.</summary>
    private static string WithoutMark(string number)
    {
        var parts = number.Split('E');
        var point = parts[0].IndexOf('.', StringComparison.Ordinal);
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return point < 0 ? number : Invariant($"{parts[0].Remove(point, 1)}E{exponent - (parts[0].Length - point - 1)}");
    }
}
