namespace Acuity.Formats;

/// <summary>A climate model's calendar, by its CF name and the days of its months, which are the same in every year.</summary>
internal sealed class ModelCalendar(string name, int[] months)
{
    public static readonly ModelCalendar NoLeap = new("noleap", [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
    public static readonly ModelCalendar AllLeap = new("all_leap", [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
    public static readonly ModelCalendar EvenMonths = new("360_day", [30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30]);

    private readonly int daysInAYear = months.Sum();

    public string Name => name;

    /// <summary>The days since the start of year 1; null for a date that the calendar lacks.</summary>
    public long? DayNumber(int year, int month, int day) => month >= 1 && month <= months.Length && day >= 1 && day <= months[month - 1]
        ? ((year - 1L) * daysInAYear) + months.Take(month - 1).Sum() + day - 1
        : null;

    public (int Year, int Month, int Day, TimeSpan Clock) Split(long ticks)
    {
        var clock = Remainder(ticks, TimeSpan.TicksPerDay);
        var days = (ticks - clock) / TimeSpan.TicksPerDay;
        var day = (int)Remainder(days, daysInAYear);
        var year = 1 + (int)((days - day) / daysInAYear);
        var month = 0;
        while (day >= months[month])
        {
            day -= months[month];
            month++;
        }

        return (year, month + 1, day + 1, new TimeSpan(clock));
    }

    public string Format(long ticks)
    {
        var (year, month, day, clock) = Split(ticks);
        return Invariant($"{year:D4}-{month:D2}-{day:D2}") + (clock == TimeSpan.Zero ? "" : " " + TimeText.Format(clock));
    }

    private static long Remainder(long dividend, long divisor) => ((dividend % divisor) + divisor) % divisor;
}
