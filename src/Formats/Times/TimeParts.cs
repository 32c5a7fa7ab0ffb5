namespace Acuity.Formats;

/// <summary>Times whose year, month, day and so on each have a column.</summary>
internal static class TimeParts
{
    // An hour above 24 is written as 2330.
    private const int HoursInADay = 24;
    private const int PackedHour = 100;

    /// <summary>The times; null where the parts do not make dates.</summary>
    /// <param name="cells">The table.</param>
    /// <param name="columns">The columns with parts.</param>
    /// <param name="dates">Each row's date, where the parts only add the time of day.</param>
    public static DateTime[]? Join(Cells cells, int[] columns, DateTime[]? dates)
    {
        var parts = Assign(cells, columns, dates is null ? TimePart.Year : TimePart.Hour);
        if (dates is null && !parts.ContainsKey(TimePart.Year))
        {
            return null;
        }

        var isPacked = parts.TryGetValue(TimePart.Hour, out var hours) && cells.Numbers.Column(hours).ToArray().Max() > HoursInADay;
        var times = new DateTime[cells.RowCount];
        for (var row = 0; row < times.Length; row++)
        {
            double Part(TimePart part, double usual) => parts.TryGetValue(part, out var column) ? cells.Numbers[row, column] : usual;
            var date = dates?[row] ?? Date(Part(TimePart.Year, 0), Part(TimePart.Month, 1), Part(TimePart.Day, 1));
            var hour = Part(TimePart.Hour, 0);
            var days = dates is null && !parts.ContainsKey(TimePart.Day) ? Part(TimePart.DayOfYear, 1) - 1 : 0;
            var minutes = isPacked
                ? (Math.Floor(hour / PackedHour) * TimeSpan.MinutesPerHour) + (hour % PackedHour)
                : hour * TimeSpan.MinutesPerHour;
            minutes += (days * TimeSpan.MinutesPerDay) + Part(TimePart.Minute, 0);
            var seconds = (minutes * TimeSpan.SecondsPerMinute) + Part(TimePart.Second, 0);
            if (date is null || TimeText.After(date.Value, [seconds], TimeSpan.TicksPerSecond) is not [var time])
            {
                return null;
            }

            times[row] = time;
        }

        return times;
    }

    private static DateTime? Date(double year, double month, double day)
    {
        var text = Invariant($"{(year is >= 0 and < PackedHour ? TimeText.FullYear((int)year) : year)}-{month}-{day}");
        return DateTime.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;
    }

    /// <summary>By its name, or else as the part that usually comes next. A second "mm" is the minute.</summary>
    private static Dictionary<TimePart, int> Assign(Cells cells, int[] columns, TimePart first)
    {
        Dictionary<TimePart, int> parts = [];
        var next = first;
        foreach (var column in columns)
        {
            var isClock = Vocabulary.WholeTime().IsMatch(cells.Heading(column));
            var part = Vocabulary.PartOfTime(cells.Heading(column)) ?? (isClock ? TimePart.Hour : next);
            if (part == TimePart.Month && parts.ContainsKey(TimePart.Hour))
            {
                // After an hour, a heading such as MM means the minute.
                part = TimePart.Minute;
            }

            parts.TryAdd(part, column);
            next = part < TimePart.Second ? part + 1 : TimePart.Other;
        }

        return parts;
    }
}
