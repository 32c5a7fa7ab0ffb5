using System.Text;
using ExcelDataReader;

namespace Acuity.Formats;

/// <summary>One sheet of an Excel workbook, as a grid.</summary>
internal static class Workbook
{
    public static Grid Open(Stream stream, string path, TableOptions options)
    {
        var sheets = ReadSheets(stream, path, options.Sheet);
        var chosen = Choose(sheets, path, options.Sheet);
        var place = $"{path}, sheet '{chosen.Name}'";
        List<string> warnings = [];
        var rows = chosen.ToRows(place, warnings);

        var hidden = sheets.Where(sheet => sheet.IsHidden && sheet != chosen).Select(sheet => $"'{sheet.Name}'").ToList();
        if (hidden.Count > 0 && options.Sheet is null)
        {
            warnings.Add($"{path}: passed over as hidden: the sheet {Wording.List(hidden)}. `sheet` chooses one.");
        }

        // Numbers typed as text keep their writer's decimal mark, and true numbers are given none.
        var style = DecimalMark.Detect(() => new ListCursor(rows), options)
            ?? throw new InputException(path, "a comma as in 1,234 is ambiguous. Settle it with `decimal: comma` or `decimal: point`");
        return new Grid(place, () => new ListCursor(WithEmptyRows(rows)), style, new GapCodes(options.MissingText), "row")
        {
            MostRows = rows.Count,
            Warnings = warnings,
        };
    }

    private static IEnumerable<Row> WithEmptyRows(List<Row> rows) =>
        rows.Take(1).Concat(rows.Zip(rows.Skip(1)).SelectMany(pair => RowsBetween(pair.First, pair.Second).Append(pair.Second)));

    private static IEnumerable<Row> RowsBetween(Row above, Row below) =>
        Enumerable.Range(above.Line + 1, below.Line - above.Line - 1).Select(line => new Row(line, ["", ""]));

    private static bool IsNamed(string name, string wanted) => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase);

    private static Worksheet Choose(List<Worksheet> sheets, string path, string? wanted)
    {
        string Names(IEnumerable<Worksheet> some) => string.Join(", ", some.Select(sheet => $"'{sheet.Name}'"));
        if (wanted is not null)
        {
            return sheets.Find(sheet => IsNamed(sheet.Name, wanted))
                ?? throw new InputException(path, $"has no sheet '{wanted}'. Its sheets are {Names(sheets)}");
        }

        // Among several sheets, one with a single row of numbers is a note.
        var visible = sheets.FindAll(sheet => !sheet.IsHidden);
        var tables = visible.FindAll(sheet => sheet.RowsWithNumbers > (visible.Count > 1 ? 1 : 0));
        Require.That(
            tables.Count > 0, path, $"holds no numbers{(visible.Count < sheets.Count ? " in sight. Choose a sheet with `sheet`" : "")}");
        Require.That(tables.Count == 1, path, $"has numbers on several of its sheets {Names(tables)}. Choose one with `sheet`");
        return tables[0];
    }

    private static List<Worksheet> ReadSheets(Stream stream, string path, string? wanted)
    {
        // The library asks for Windows-1252 by its number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            var filledRows = FilledRows.Of(stream, path);
            using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            List<Worksheet> sheets = [];
            do
            {
                var sheet = new Worksheet(reader.Name, isHidden: reader.VisibleState is "hidden" or "veryhidden");
                if (wanted is null ? !sheet.IsHidden : IsNamed(sheet.Name, wanted))
                {
                    sheet.Read(reader, filledRows.GetValueOrDefault(sheet.Name), path);
                }

                sheets.Add(sheet);
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // A damaged archive can fail in any of the layers below, each with exceptions of its own.
            throw new InputException(path, $"is not a workbook or an archive that can be read: {fault.Message}");
        }
    }
}
