using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>Dates and times as people write them. A time with an offset is brought to UTC, and one without is taken as it is.</summary>
internal static partial class TimeText
{
    // A year of two digits below this is in the 2000s.
    private const int CenturyPivot = 50;

    public static bool IsTime(string text) =>
        Clock().IsMatch(text) || (Parse(text, isDayFirst: true) ?? Parse(text, isDayFirst: false)) is not null;

    /// <summary>Whether the text is a date such as 01/02/2020, in which the day could come first or second.</summary>
    public static bool HasNumericDayAndMonth(string text) => DayAndMonth().IsMatch(text);

    public static DateTime? Parse(string text, bool isDayFirst = false)
    {
        var match = DayAndMonth().Match(text);
        if (match.Success)
        {
            var year = FullYear(int.Parse(match.Groups["year"].Value, CultureInfo.InvariantCulture));
            var day = match.Groups[isDayFirst ? "first" : "second"].Value;
            var month = match.Groups[isDayFirst ? "second" : "first"].Value;
            text = Invariant($"{year:D4}-{month}-{day} {match.Groups["rest"].Value}");
        }
        else if (!HasYear().IsMatch(text))
        {
            return null;
        }

        // Loggers write midnight as the end of the day before.
        var midnight = EndOfDay().Match(text);
        text = Zone().Replace(midnight.Success ? EndOfDay().Replace(text, "00:00") : text, "");
        var styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        if (!DateTime.TryParse(text, CultureInfo.InvariantCulture, styles, out var time) || time.Year == DateTime.MaxValue.Year)
        {
            return null;
        }

        return midnight.Success ? time.AddDays(1) : time;
    }

    public static int FullYear(int year) => year >= 100 ? year : year + (year < CenturyPivot ? 2000 : 1900);

    /// <summary>The times that lie so many units after an origin, to the millisecond; null if one is no date.</summary>
    public static DateTime[]? After(DateTime origin, double[] counts, long ticksPerUnit)
    {
        const long Grain = TimeSpan.TicksPerMillisecond;
        var offsets = Array.ConvertAll(counts, count => Math.Round(count * ticksPerUnit / Grain));
        var areDates = offsets.All(offset => offset * Grain >= -origin.Ticks && offset * Grain < DateTime.MaxValue.Ticks - origin.Ticks);
        return areDates ? Array.ConvertAll(offsets, offset => origin.AddTicks((long)offset * Grain)) : null;
    }

    public static string Format(DateTime time) =>
        time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[./-])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})([ T,]+(?<rest>.*))?$")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(@"^\d{4}[-/.]\d\d?($|[-/.]\d)|^\d{1,2}[ -]\p{L}{3,9}\.?[ -]\d\d|\p{L}{3,9}\.?[ -](\d\d?,? )?\d{4}(?!\d)")]
    private static partial Regex HasYear();

    [GeneratedRegex(@"^\d\d?:\d\d(:\d\d([.,]\d+)?)?\s*([AP]M)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Clock();

    [GeneratedRegex("(?<=[ T])24:00")]
    private static partial Regex EndOfDay();

    [GeneratedRegex(@"\s*UTC$")]
    private static partial Regex Zone();
}
