namespace Acuity.Formats;

/// <summary>A column of dates or of times of day, with one time for each group of equal cells: null if the cell is no time.</summary>
internal sealed partial record DateColumn(int Column, Groups Groups, WrittenTime?[] Times)
{
    // A column holds times when most of this many distinct cells are times.
    private const int SampleSize = 50;

    /// <summary>What the cells are taken for, where that is not plain.</summary>
    public string? Form { get; init; }

    /// <summary>The times with day and month swapped, where those are dates too and no option says which are meant.</summary>
    public WrittenTime?[]? Swapped { get; init; }

    public bool HasClock => Times.Any(time => time is { } written && written.Local.TimeOfDay != TimeSpan.Zero);

    public WrittenTime? this[int row] => Times[Groups.Codes[row]];

    public static DateColumn? OfDates(Cells cells, int column, TableOptions options)
    {
        if (!cells.HasWords(column))
        {
            return OfNumbers(cells, column);
        }

        var texts = cells.DistinctTexts(column);
        var firstDate = Array.Find(texts, TimeText.HasNumericDayAndMonth);
        DateColumn? Read(bool isDayFirst) => OfTexts(cells, column, text => TimeText.Parse(text, isDayFirst))?.InOneCentury(texts);
        if (options.DayFirst is not null || firstDate is null)
        {
            return Read(options.DayFirst ?? false);
        }

        var dayFirst = Read(isDayFirst: true);
        var monthFirst = Read(isDayFirst: false);
        var lead = (dayFirst?.Known().Count() ?? 0) - (monthFirst?.Known().Count() ?? 0);
        if (lead != 0 || dayFirst is null || DottedDate().IsMatch(firstDate) || dayFirst.Times.SequenceEqual(monthFirst!.Times))
        {
            return lead >= 0 ? dayFirst : monthFirst;
        }

        return dayFirst.Oddness().CompareTo(monthFirst.Oddness()) <= 0
            ? dayFirst with { Swapped = monthFirst.Times, Form = "dates with the day first" }
            : monthFirst with { Swapped = dayFirst.Times, Form = "dates with the month first" };
    }

    public static DateColumn? OfClocks(Cells cells, int column) =>
        cells.HasWords(column) ? OfTexts(cells, column, TimeText.ParseClock) : null;

    /// <summary>Whether swapping day and month would put the rows in another order.</summary>
    public bool OrderDependsOnGuess()
    {
        int[] Order(WrittenTime?[] times) => [.. Lists.Indices(times.Length).OrderBy(group => times[group]?.Local)];
        return Swapped is not null && !Order(Times).SequenceEqual(Order(Swapped));
    }

    [GeneratedRegex(@"^\d\d?\.")]
    private static partial Regex DottedDate();

    private static DateColumn? OfTexts(Cells cells, int column, Func<string, WrittenTime?> parse)
    {
        var texts = cells.DistinctTexts(column);
        var sample = texts.Where(text => text.Length > 0).Take(SampleSize).ToList();
        var areTimes = sample.Count(text => parse(text) is not null) >= Math.Max(1, sample.Count / 2);
        return areTimes ? new DateColumn(column, cells.GroupsOf(column), Array.ConvertAll(texts, text => parse(text))) : null;
    }

    private static DateColumn? OfNumbers(Cells cells, int column)
    {
        var groups = cells.GroupsOf(column);
        var numbers = Array.ConvertAll(groups.FirstRows, row => cells.Numbers[row, column]);
        var filled = Lists.Where(numbers.Length, group => !double.IsNaN(numbers[group]));
        if (filled.Length == 0 || TimeNumbers.Read(numbers.Pick(filled), cells.Heading(column)) is not { } read)
        {
            return null;
        }

        var zone = read.Form.StartsWith("Unix", StringComparison.Ordinal) ? "UTC" : "";
        var times = new WrittenTime?[groups.Count];
        foreach (var (k, group) in filled.Index())
        {
            times[group] = new WrittenTime(read.Times[k], zone);
        }

        return new DateColumn(column, groups, times) { Form = read.Form };
    }

    private IEnumerable<DateTime> Known() => Times.OfType<WrittenTime>().Select(time => time.Local);

    private DateColumn InOneCentury(string[] texts)
    {
        if (!texts.All(TimeText.HasShortYear))
        {
            return this;
        }

        var last = TimeText.LastYearInItsCentury(Known().Select(time => time.Year));
        WrittenTime? Moved(WrittenTime? time) =>
            time is { } late && late.Local.Year > last ? late with { Local = TimeText.ACenturyBefore(late.Local) } : time;
        return this with { Times = Array.ConvertAll(Times, Moved) };
    }

    /// <summary>Read the wrong way, dates that were in order are not, and a run of days has leaps and spreads over months.</summary>
    private (bool IsDisordered, int Leaps, TimeSpan Span) Oddness()
    {
        DateTime[] days = [.. Known().Select(time => time.Date).Distinct()];
        DateTime[] sorted = [.. days.Order()];
        var steps = Lists.Of(sorted.Length - 1, k => sorted[k + 1] - sorted[k]);
        var shortest = steps.DefaultIfEmpty().Min();
        var isOrdered = days.SequenceEqual(sorted) || days.SequenceEqual(sorted.Reverse());
        return (!isOrdered, steps.Count(step => step > 2 * shortest), sorted[^1] - sorted[0]);
    }
}
