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

    // Excel's times are fractions of a day, which drift by up to this much from the second that they show.
    private static readonly TimeSpan Drift = TimeSpan.FromMilliseconds(5);

    // A time of day alone comes as a time on one of the two days before this one, which is Excel's first.
    private static readonly DateTime FirstDay = new(1900, 1, 1);

    private readonly List<Cell> cells = [];
    private int filledDown;

    public string Name => name;

    public bool IsHidden => isHidden;

    public int RowsWithNumbers =>
        cells.Where(cell => NumberStyle.IsNumberInAnyStyle(cell.Text)).Select(cell => cell.Line).Distinct().Take(2).Count();

    /// <summary>Reads the sheet that the reader is at. Where the filled rows are known, it skips all others.</summary>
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

        FillDown(reader.MergeCells ?? [], path);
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

        if (filledDown > 0)
        {
            var count = Wording.Count(filledDown, "cell");
            warnings.Add($"{place}: a cell that is merged downwards counts in each of its rows, which fills {count}.");
        }

        var rows = byPlace[true].GroupBy(cell => cell.Line).OrderBy(row => row.Key).ToList();
        Require.Cells(rows.Count, lastColumn + 1, place);
        return rows.ConvertAll(row => ToRow(row, lastColumn + 1));
    }

    /// <summary>A cell that is merged downwards, as a date is over the rows of its sites, holds for each of those rows.</summary>
    private void FillDown(CellRange[] merged, string path)
    {
        var tall = Array.FindAll(merged, range => range.ToRow > range.FromRow);
        if (tall.Length == 0)
        {
            return;
        }

        var filled = cells.ToDictionary(cell => (cell.Line, cell.Column));
        SortedSet<int> lines = [.. cells.Select(cell => cell.Line)];
        var withNumbers = cells.Where(cell => cell.Format is not null).Select(cell => cell.Line).ToHashSet();
        foreach (var range in tall.Where(range => filled.ContainsKey((range.FromRow + 1, range.FromColumn))))
        {
            // A heading that is merged over two rows of a header is still one heading.
            var top = filled[(range.FromRow + 1, range.FromColumn)];
            foreach (var line in lines.GetViewBetween(top.Line + 1, range.ToRow + 1))
            {
                var copy = top with { Line = line };
                if ((withNumbers.Contains(line) || withNumbers.Contains(top.Line)) && filled.TryAdd((line, top.Column), copy))
                {
                    cells.Add(copy);
                    filledDown++;
                }
            }

            Require.Cells(cells.Count, 1, path);
        }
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
        DateTime time when time < FirstDay && time >= FirstDay.AddDays(-2) => Clock(time.TimeOfDay),
        DateTime time when time == FirstDay && IsClockFormat(reader, column) => Clock(TimeSpan.FromDays(1)),
        DateTime time => TimeText.Format(time.Date + OnTheSecond(time.TimeOfDay)),
        TimeSpan span when span >= TimeSpan.Zero => Clock(span),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
    };

    private static bool IsClockFormat(IExcelDataReader reader, int column) =>
        reader.GetNumberFormatString(column, CultureInfo.InvariantCulture)?.AsSpan().ContainsAny("dy") == false;

    private static TimeSpan OnTheSecond(TimeSpan time)
    {
        var rounded = TimeSpan.FromSeconds(Math.Round(time.TotalSeconds));
        return (rounded - time).Duration() <= Drift ? rounded : time;
    }

    private static string Clock(TimeSpan time)
    {
        var clock = OnTheSecond(time);
        var withinTheHour = TimeText.Format(new TimeSpan(clock.Ticks % TimeSpan.TicksPerHour))["00".Length..];
        return Invariant($"{(long)clock.TotalHours:D2}{withinTheHour}");
    }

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
