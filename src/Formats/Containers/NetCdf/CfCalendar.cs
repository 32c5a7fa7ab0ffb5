namespace Acuity.Formats;

/// <summary>A calendar of the CF conventions.</summary>
/// <param name="DayNumber">Gives a year, month and day as the days since the start of year 1; null for no such date.</param>
/// <param name="Model">The model's calendar in which those days count. Without one they are Gregorian days.</param>
internal sealed record CfCalendar(Func<int, int, int, long?> DayNumber, ModelCalendar? Model = null)
{
    // The Julian calendar's first day is this many before the Gregorian one's.
    private const int JulianLead = 2;
    private const int YearsPerLeap = 4;

    private static readonly (int Year, int Month, int Day) Reform = (1582, 10, 15);

    public static CfCalendar? Named(string name) => name.ToUpperInvariant() switch
    {
        "" or "STANDARD" or "GREGORIAN" => new(Mixed),
        "PROLEPTIC_GREGORIAN" or "UTC" or "TAI" => new(Gregorian),
        "JULIAN" => new(Julian),
        "NOLEAP" or "NO_LEAP" or "365_DAY" or "365" => Of(ModelCalendar.NoLeap),
        "ALL_LEAP" or "366_DAY" or "366" => Of(ModelCalendar.AllLeap),
        "360_DAY" or "360" => Of(ModelCalendar.EvenMonths),
        _ => null,
    };

    private static CfCalendar Of(ModelCalendar model) => new(model.DayNumber, model);

    private static long? Mixed(int year, int month, int day) =>
        (year, month, day).CompareTo(Reform) < 0 ? Julian(year, month, day) : Gregorian(year, month, day);

    private static long? Gregorian(int year, int month, int day)
    {
        var isDate = DateOnly.TryParseExact(
            Invariant($"{year:D4}-{month}-{day}"), "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        return isDate ? date.DayNumber : null;
    }

    private static long? Julian(int year, int month, int day)
    {
        var months = year % YearsPerLeap == 0 ? ModelCalendar.AllLeap : ModelCalendar.NoLeap;
        var yearsBefore = ModelCalendar.NoLeap.DayNumber(year, 1, 1) + (long)Math.Floor((year - 1) / (double)YearsPerLeap);
        return yearsBefore + months.DayNumber(1, month, day) - JulianLead;
    }
}
