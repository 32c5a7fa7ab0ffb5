namespace Acuity.Formats;

/// <summary>Times whose year, month, day and so on each have a column.</summary>
internal sealed class TimeParts
{
    private const int MonthsInAYear = 12;
    private const int HoursInADay = 24;
    private const int MostDaysInAYear = 366;
    private const int FirstLongYear = 1000;

    // A time of day may be packed into one number, as 2330 or 233000.
    private const int PackedPart = 100;
    private const int LastPackedMinute = 2400;

    private static readonly string[] MonthFormats = ["MMM", "MMMM"];

    private readonly Cells cells;
    private readonly Dictionary<TimePart, int> parts = [];
    private readonly double latestHour;

    // Where the time of day is a fraction of the day: the ticks of each distinct one.
    private readonly Dictionary<double, long>? dayFractions;

    /// <summary>Takes each column by its name, or else as the part that comes next in an order.</summary>
    private TimeParts(Cells cells, int[] columns, TimePart[] order)
    {
        this.cells = cells;
        var next = 0;
        foreach (var column in columns)
        {
            var part = NamedPart(cells.Heading(column)) ?? (next < order.Length ? order[next] : TimePart.Other);
            parts.TryAdd(part, column);
            next = Math.Max(next, Array.IndexOf(order, part) + 1);
        }

        parts.Remove(TimePart.Other);
        if (parts.TryGetValue(TimePart.Hour, out var ofWords) && cells.HasWords(ofWords))
        {
            parts.Remove(TimePart.Hour);
        }

        if (parts.TryGetValue(TimePart.Hour, out var hourColumn))
        {
            double[] hours = [.. cells.DistinctNumbers(hourColumn)];
            latestHour = hours.DefaultIfEmpty().Max();
            if (latestHour <= 1 && !hours.All(double.IsInteger) && Vocabulary.WholeTime().IsMatch(cells.Heading(hourColumn)))
            {
                dayFractions = hours.Zip(TimeNumbers.Ticks(hours, TimeSpan.TicksPerDay, TimeNumbers.WrittenError(hours))).ToDictionary();
            }
        }
    }

    public int[] Columns => [.. parts.Values.Order()];

    public bool HasHour => parts.ContainsKey(TimePart.Hour);

    private static TimePart[] ClockOrder => [TimePart.Hour, TimePart.Minute, TimePart.Second];

    /// <summary>The parts of a time of day, beside a column of dates.</summary>
    public static TimeParts OfClock(Cells cells, int[] columns)
    {
        bool IsOfClock(int column) => Vocabulary.PartOfTime(cells.Heading(column)) switch
        {
            null => !cells.HasWords(column),
            TimePart.Month => Vocabulary.MonthOrMinute().IsMatch(cells.Heading(column)),
            var part => ClockOrder.Contains(part.Value),
        };
        var found = new TimeParts(cells, Array.FindAll(columns, IsOfClock), ClockOrder);

        // A count of steps beside the dates makes no time of day.
        var rows = found.HasHour ? cells.GroupsOf(found.parts[TimePart.Hour]).FirstRows : [];
        return 2 * rows.Count(row => found.Clock(row) is not null) > rows.Length ? found : new TimeParts(cells, [], ClockOrder);
    }

    /// <summary>The dates, as a column, and the parts that they and their times of day come from. Null where these make no dates.</summary>
    public static (DateColumn Dates, TimeParts Parts)? OfDates(Cells cells, int[] columns, TableOptions options)
    {
        TimePart[] dayFirst = [TimePart.Day, TimePart.Month, TimePart.Year];
        TimePart[] monthFirst = [TimePart.Month, TimePart.Day, TimePart.Year];
        TimePart[][] orders =
        [
            [TimePart.Year, TimePart.Month, TimePart.Day],
            [TimePart.Year, TimePart.DayOfYear],
            .. options.DayFirst == false ? [monthFirst, dayFirst] : (TimePart[][])[dayFirst, monthFirst],
        ];
        foreach (var order in orders)
        {
            var found = new TimeParts(cells, columns, [.. order, .. ClockOrder]);
            if (found.Dates() is { } dates)
            {
                return (dates, found);
            }
        }

        return null;
    }

    /// <summary>A row's time of day; null where its parts make none.</summary>
    public TimeSpan? Clock(int row)
    {
        var hour = Part(row, TimePart.Hour, 0);
        if (dayFractions is not null)
        {
            return dayFractions.TryGetValue(hour, out var ticks) ? new TimeSpan(ticks) : null;
        }

        var seconds = latestHour switch
        {
            > LastPackedMinute => (Unpacked(Math.Floor(hour / PackedPart)) * TimeSpan.SecondsPerMinute) + (hour % PackedPart),
            > HoursInADay => Unpacked(hour) * TimeSpan.SecondsPerMinute,
            _ => hour * TimeSpan.SecondsPerHour,
        };
        seconds += (Part(row, TimePart.Minute, 0) * TimeSpan.SecondsPerMinute) + Part(row, TimePart.Second, 0);
        var isWithinDay = seconds is >= 0 and < TimeSpan.SecondsPerDay + TimeSpan.SecondsPerHour;
        return isWithinDay ? TimeSpan.FromMilliseconds(Math.Round(seconds * TimeSpan.MillisecondsPerSecond)) : null;
    }

    /// <summary>The minutes in a time such as 2330.</summary>
    private static double Unpacked(double time) => (Math.Floor(time / PackedPart) * TimeSpan.MinutesPerHour) + (time % PackedPart);

    private TimePart? NamedPart(string heading) => Vocabulary.PartOfTime(heading) switch
    {
        // After an hour, a heading such as MM means the minute.
        TimePart.Month when HasHour && Vocabulary.MonthOrMinute().IsMatch(heading) => TimePart.Minute,
        null when Vocabulary.WholeTime().IsMatch(heading) => TimePart.Hour,
        var part => part,
    };

    private DateColumn? Dates()
    {
        if (!parts.TryGetValue(TimePart.Year, out var yearColumn) || !cells.DistinctNumbers(yearColumn).All(IsYear))
        {
            return null;
        }

        double[] years = [.. cells.DistinctNumbers(yearColumn)];
        var areShort = years.Length > 0 && years.All(year => year < PackedPart);
        if (!(areShort ? CanBeShort(yearColumn) : years.All(year => year >= FirstLongYear)))
        {
            return null;
        }

        var last = areShort ? TimeText.LastYearInItsCentury(years.Select(year => TimeText.FullYear((int)year))) : int.MaxValue;
        var groups = cells.GroupsOf([.. parts.Where(part => !ClockOrder.Contains(part.Key)).Select(part => part.Value)]);
        var dates = Array.ConvertAll(groups.FirstRows, Date);

        // A wrong order makes no date of many rows. A slip, or a table with 31 days for every month, of a few.
        const int OneIn = 20;
        var slips = Lists.Where(dates.Length, k => dates[k] is null && !double.IsNaN(cells.Numbers[groups.FirstRows[k], yearColumn]));
        if (years.Length == 0 || OneIn * slips.Length > dates.Length)
        {
            return null;
        }

        WrittenTime? Written(DateTime? date) =>
            date is { } day ? new WrittenTime(day.Year > last ? TimeText.ACenturyBefore(day) : day) : null;
        return new DateColumn(yearColumn, groups, Array.ConvertAll(dates, Written));
    }

    /// <summary>Small numbers on their own count steps. They are years only beside the rest of a date.</summary>
    private bool CanBeShort(int yearColumn) => Vocabulary.PartOfTime(cells.Heading(yearColumn)) == TimePart.Year
        ? parts.ContainsKey(TimePart.Month) || parts.ContainsKey(TimePart.DayOfYear) || parts.ContainsKey(TimePart.Day)
        : parts.ContainsKey(TimePart.Month) && parts.ContainsKey(TimePart.Day);

    private static bool IsYear(double year) => double.IsInteger(year) && year >= 0 && year < DateTime.MaxValue.Year;

    private DateTime? Date(int row)
    {
        var month = Part(row, TimePart.Month, 1);
        var day = Part(row, TimePart.Day, 1);
        if (double.IsNaN(Part(row, TimePart.Year, 0)) || !double.IsInteger(month) || month is < 1 or > MonthsInAYear)
        {
            return null;
        }

        var start = new DateTime(TimeText.FullYear((int)Part(row, TimePart.Year, 0)), (int)month, 1);
        var isOfYear = !parts.ContainsKey(TimePart.Month) || !parts.ContainsKey(TimePart.Day);
        if (isOfYear && (parts.ContainsKey(TimePart.DayOfYear) || parts.ContainsKey(TimePart.Day)))
        {
            var ofYear = Part(row, TimePart.DayOfYear, day);
            return ofYear is >= 1 and < MostDaysInAYear + 1 ? new DateTime(start.Year, 1, 1).AddDays(ofYear - 1) : null;
        }

        return day >= 1 && day < DateTime.DaysInMonth(start.Year, start.Month) + 1 ? start.AddDays(day - 1) : null;
    }

    private double Part(int row, TimePart part, double usual)
    {
        if (!parts.TryGetValue(part, out var column))
        {
            return usual;
        }

        var isName = part == TimePart.Month && double.IsNaN(cells.Numbers[row, column]);
        return isName && DateTime.TryParseExact(cells.Text(row, column), MonthFormats, CultureInfo.InvariantCulture, default, out var date)
            ? date.Month
            : cells.Numbers[row, column];
    }
}
