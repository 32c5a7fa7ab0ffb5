using ExcelDataReader;
using ExcelNumberFormat;

namespace Acuity.Formats;

/// <summary>The filled cells of one sheet.</summary>
internal sealed class Worksheet(string name, bool isHidden)
{
    private const int MostRows = 1 << 20;

    // At most this many cells, beyond this many empty rows or columns, are strays and no part of the table.
    private const int MostStrays = 5;
    private const int StrayDistance = 20;

    private readonly List<Cell> cells = [];

    public string Name => name;

    public bool IsHidden => isHidden;

    public int RowsWithNumbers =>
        cells.Where(cell => NumberStyle.IsNumberInAnyStyle(cell.Text)).Select(cell => cell.Line).Distinct().Take(2).Count();

    /// <param name="reader">The workbook, at this sheet.</param>
    /// <param name="filledRows">The rows worth looking at, if they are known.</param>
    /// <param name="path">The file.</param>
    public void Read(IExcelDataReader reader, HashSet<int>? filledRows, string path)
    {
        var last = Math.Min(MostRows, filledRows?.DefaultIfEmpty().Max() ?? MostRows);
        for (var line = 1; line <= last && reader.Read(); line++)
        {
            if (filledRows?.Contains(line) == false)
            {
                continue;
            }

            for (var column = 0; column < reader.FieldCount; column++)
            {
                var text = Text(reader, column);
                if (text.Length > 0)
                {
                    var format = reader.GetValue(column) is double
                        ? reader.GetNumberFormatString(column, System.Globalization.CultureInfo.InvariantCulture) ?? ""
                        : null;
                    cells.Add(new Cell(line, column, text, format));
                }
            }

            Require.Cells(cells.Count, 1, path);
        }
    }

    /// <summary>The rows of the table, without stray cells.</summary>
    public List<Row> ToRows(string place, List<string> warnings)
    {
        var lastLine = LastBeforeStrays(cells.Select(cell => cell.Line));
        var lastColumn = LastBeforeStrays(cells.Select(cell => cell.Column));
        var byPlace = cells.ToLookup(cell => cell.Line <= lastLine && cell.Column <= lastColumn);
        var strays = byPlace[false].Select(cell => Invariant($"row {cell.Line}, column {cell.Column + 1}")).ToList();
        if (strays.Count > 0)
        {
            warnings.Add($"{place}: left out as lying far from the table: {string.Join("; ", strays)}.");
        }

        var rows = byPlace[true].GroupBy(cell => cell.Line).ToList();
        Require.Cells(rows.Count, lastColumn + 1, place);
        return rows.ConvertAll(row => ToRow(row, lastColumn + 1));
    }

    private static Row ToRow(IGrouping<int, Cell> row, int width)
    {
        var texts = new string[width];
        var formats = new string?[width];
        Array.Fill(texts, "");
        foreach (var cell in row)
        {
            texts[cell.Column] = cell.Text;
            formats[cell.Column] = cell.Format;
        }

        return new Row(row.Key, texts)
        {
            Display = column => formats.ElementAtOrDefault(column) is { } format ? Display(texts[column], format) : null,
        };
    }

    private static string Display(string stored, string format)
    {
        var number = double.Parse(stored, CultureInfo.InvariantCulture);
        return format is "" or "General"
            ? number.ToString("G15", CultureInfo.InvariantCulture)
            : new NumberFormat(format).Format(number, CultureInfo.InvariantCulture).Trim();
    }

    /// <summary>The last row, or column, that belongs to the table.</summary>
    private static int LastBeforeStrays(IEnumerable<int> places)
    {
        var counts = places.CountBy(place => place).OrderByDescending(count => count.Key).ToList();
        var total = counts.Sum(count => count.Value);
        var last = counts.FirstOrDefault().Key;
        var beyond = 0;
        for (var k = 0; k + 1 < counts.Count; k++)
        {
            beyond += counts[k].Value;
            var isFar = counts[k].Key - counts[k + 1].Key > StrayDistance;
            if (isFar && beyond <= MostStrays && 2 * beyond < total)
            {
                last = counts[k + 1].Key;
            }
        }

        return last;
    }

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => reader.GetCellError(column) is null ? "" : "#N/A",
        double number => WithoutMark(number.ToString("R", CultureInfo.InvariantCulture)),
        DateTime time => TimeText.Format(time),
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

    /// <summary>A filled cell. Only a true number has a format.</summary>
    private readonly record struct Cell(int Line, int Column, string Text, string? Format);
}
