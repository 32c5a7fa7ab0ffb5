using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>The time of each row, from the columns that hold a date, a time of day, or their parts.</summary>
/// <param name="Times">The times.</param>
/// <param name="IsOrderGuessed">Whether the dates could be read with day and month swapped, and no option says which.</param>
internal sealed partial record RowTimes(DateTime[] Times, bool IsOrderGuessed = false)
{
    // The ranges in which a plain number is taken for a spreadsheet's days, or for Unix seconds or milliseconds: about 1955 to 2100.
    private const double FirstSerialDay = 20_000;
    private const double LastSerialDay = 73_000;
    private const double FirstUnixSecond = 1e8;
    private const double LastUnixSecond = 4.1e9;

    private static readonly string[] PackedFormats = ["yyyyMM", "yyyyMMdd", "yyyyMMddHH", "yyyyMMddHHmm", "yyyyMMddHHmmss"];
    private static readonly DateTime SerialOrigin = new(1899, 12, 30);

    /// <summary>Null where some row has no time that can be understood.</summary>
    public static RowTimes? Read(Cells cells, int[] columns, TableOptions options)
    {
        if (cells.Times is not null || columns.Length == 0)
        {
            return cells.Times is null ? null : new RowTimes(cells.Times);
        }

        var textual = Array.FindAll(columns, column => cells.RowsWithWords(column).Any());
        var numeric = columns.Except(textual).ToArray();
        var date = textual.Length > 0 ? FromText(cells, textual, options) : FromNumber(cells, numeric[0]);
        if (date is null)
        {
            return textual.Length == 0 && TimeParts.Join(cells, numeric, null) is { } joined ? new RowTimes(joined) : null;
        }

        // A date may have its hour in a column of its own.
        var rest = textual.Length > 0 ? numeric : numeric[1..];
        var lacksClock = rest.Length > 0 && date.Times.All(time => time.TimeOfDay == TimeSpan.Zero);
        return lacksClock ? date with { Times = TimeParts.Join(cells, rest, date.Times) ?? date.Times } : date;
    }

    [GeneratedRegex(@"^\d\d?\.")]
    private static partial Regex DottedDate();

    private static RowTimes? FromText(Cells cells, int[] columns, TableOptions options)
    {
        // A date and a time of day make one text. Of two dates, such as a start and an end, the first counts.
        return Parse(columns) ?? Parse(columns.Take(2)) ?? Parse(columns.Take(1));

        RowTimes? Parse(IEnumerable<int> some)
        {
            string[] texts = [.. Enumerable.Range(0, cells.RowCount).Select(row => string.Join(' ', some.Select(c => cells.Text(row, c))))];
            if (options.DayFirst is not null || !TimeText.HasNumericDayAndMonth(texts[0]))
            {
                return ParseAll(texts, options.DayFirst ?? false) is { } times ? new RowTimes(times) : null;
            }

            var dayFirst = ParseAll(texts, isDayFirst: true);
            var monthFirst = ParseAll(texts, isDayFirst: false);
            if (dayFirst is null || monthFirst is null || DottedDate().IsMatch(texts[0]))
            {
                return (dayFirst ?? monthFirst) is { } only ? new RowTimes(only) : null;
            }

            // Read the wrong way, a run of days spreads over months.
            var isDayFirst = dayFirst.Max() - dayFirst.Min() <= monthFirst.Max() - monthFirst.Min();
            return new RowTimes(isDayFirst ? dayFirst : monthFirst, IsOrderGuessed: !dayFirst.SequenceEqual(monthFirst));
        }
    }

    private static DateTime[]? ParseAll(string[] texts, bool isDayFirst)
    {
        var times = new DateTime[texts.Length];
        for (var row = 0; row < times.Length; row++)
        {
            var parsed = row > 0 && texts[row] == texts[row - 1] ? times[row - 1] : TimeText.Parse(texts[row], isDayFirst);
            if (parsed is null)
            {
                return null;
            }

            times[row] = parsed.Value;
        }

        return times;
    }

    private static RowTimes? FromNumber(Cells cells, int column)
    {
        var values = cells.Numbers.Column(column).ToArray();
        bool AllWithin(double least, double most) => values.All(value => value >= least && value <= most);
        var isNamed = Vocabulary.WholeTime().IsMatch(cells.Heading(column));
        var times = Unpack(values);
        if (times is null && isNamed && AllWithin(FirstSerialDay, LastSerialDay))
        {
            times = TimeText.After(SerialOrigin, values, TimeSpan.TicksPerDay);
        }

        foreach (var ticks in (long[])[TimeSpan.TicksPerSecond, TimeSpan.TicksPerMillisecond])
        {
            var perSecond = TimeSpan.TicksPerSecond / ticks;
            if (times is null && AllWithin(FirstUnixSecond * perSecond, LastUnixSecond * perSecond))
            {
                times = TimeText.After(DateTime.UnixEpoch, values, ticks);
            }
        }

        return times is null ? null : new RowTimes(times);
    }

    /// <summary>Dates packed into one number, as 20200131.</summary>
    private static DateTime[]? Unpack(double[] values)
    {
        var times = new DateTime[values.Length];
        for (var row = 0; row < times.Length; row++)
        {
            var text = values[row].ToString("R", CultureInfo.InvariantCulture);
            var isDate = DateTime.TryParseExact(text, PackedFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out times[row]);
            if (!isDate || text.Length % 2 == 1 || text[..2] is not ("18" or "19" or "20"))
            {
                return null;
            }
        }

        return times;
    }
}
