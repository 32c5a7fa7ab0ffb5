namespace Acuity.Formats;

/// <summary>A time as a clock showed it, and that clock's zone as it is written, if it is.</summary>
internal readonly record struct WrittenTime(DateTime Local, string Zone = "");

/// <summary>Dates and times as people write them.</summary>
internal static partial class TimeText
{
    // A year of two digits below this is in the 2000s.
    private const int CenturyPivot = 50;
    private const int YearsInACentury = 100;
    private const int HoursInHalfADay = 12;

    private const string Offset = @"[+\-\u2212]\d\d?(:?\d\d)?";
    private const string ZoneName = @"(?![AP]M\b)[A-Z]{1,5}\b|[A-Z][a-z]+(/[\w+-]+)+";

    public static bool IsTime(string text) =>
        (Parse(text, isDayFirst: true) ?? Parse(text, isDayFirst: false) ?? ParseClock(text)) is not null;

    /// <summary>Whether the text is a date such as 01/02/2020, in which the day could come first or second.</summary>
    public static bool HasNumericDayAndMonth(string text) => DayAndMonth().IsMatch(text);

    public static bool HasShortYear(string text) => !LongYear().IsMatch(text);

    /// <summary>A date, with or without a time of day. Of a span such as "00:00 - 01:00", the start counts.</summary>
    public static WrittenTime? Parse(string text, bool isDayFirst = false)
    {
        var usualZone = text switch
        {
            [.., ':', _, _, 'Z'] => "Z",
            [.., ':', _, _, '+' or '-', _, _, ':', _, _] => text[^"+00:00".Length..],
            _ => "",
        };
        if (ParseIso(text.AsSpan(0, text.Length - usualZone.Length)) is { } plain)
        {
            return new WrittenTime(plain, usualZone);
        }

        var (local, zone) = SplitOffZone(Compact().Replace(EndOfSpan().Replace(text, ""), Spread));
        local = YearLast().Replace(local, "$2 $1");
        var match = DayAndMonth().Match(local);
        if (match.Success)
        {
            var year = FullYear(int.Parse(match.Groups["year"].Value, CultureInfo.InvariantCulture));
            var day = match.Groups[isDayFirst ? "first" : "second"].Value;
            var month = match.Groups[isDayFirst ? "second" : "first"].Value;
            local = Invariant($"{year:D4}-{month}-{day} {match.Groups["rest"].Value}");
        }
        else if (!HasYear().IsMatch(local))
        {
            return null;
        }

        return (ParseIso(local) ?? ParseAnyForm(local)) is { } time ? new WrittenTime(time, zone) : null;
    }

    /// <summary>A time of day, as that time on the first of all days. 24:00 is the start of the second.</summary>
    public static WrittenTime? ParseClock(string text)
    {
        var (local, zone) = SplitOffZone(EndOfSpan().Replace(text, ""));
        var match = Clock().Match(local);
        if (!match.Success)
        {
            return null;
        }

        double Part(string name) => double.Parse("0" + match.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        var clock = TimeSpan.FromHours(Part("hour")) + TimeSpan.FromMinutes(Part("minute")) + TimeSpan.FromSeconds(Part("second"));
        return new WrittenTime(DateTime.MinValue + InHalfOfDay(clock, match.Groups["half"].Value), zone);
    }

    /// <summary>A twelve-hour clock's time, given its AM or PM. Any other text leaves it as it is.</summary>
    public static TimeSpan InHalfOfDay(TimeSpan clock, string half)
    {
        var withinHalf = clock.Hours >= HoursInHalfADay ? clock - TimeSpan.FromHours(HoursInHalfADay) : clock;
        return half.ToUpperInvariant() switch
        {
            "AM" => withinHalf,
            "PM" => withinHalf + TimeSpan.FromHours(HoursInHalfADay),
            _ => clock,
        };
    }

    public static int FullYear(int year) => year >= YearsInACentury ? year : year + (year < CenturyPivot ? 2000 : 1900);

    /// <summary>Of years written with two digits, those after this one belong a century earlier, as 49 does beside 50 and 51.</summary>
    public static int LastYearInItsCentury(IEnumerable<int> years)
    {
        int[] sorted = [.. years.Distinct().Order()];
        var gaps = Lists.Of(sorted.Length, k => (k + 1 < sorted.Length ? sorted[k + 1] : sorted[0] + YearsInACentury) - sorted[k]);
        return gaps.Max() == 1 ? FullYear(YearsInACentury - 1) : sorted[Array.LastIndexOf(gaps, gaps.Max())];
    }

    public static DateTime ACenturyBefore(DateTime time) => time.AddYears(-YearsInACentury);

    public static string Format(DateTime time)
    {
        // The sortable format, as in 2020-01-31T06:00:00, is many times as fast as one that is spelt out.
        var sortable = time.ToString("s", CultureInfo.InvariantCulture);
        var date = sortable[..sortable.IndexOf('T', StringComparison.Ordinal)];
        if (time.TimeOfDay == TimeSpan.Zero)
        {
            return date;
        }

        return time.Ticks % TimeSpan.TicksPerSecond == 0 ? sortable.Replace('T', ' ') : $"{date} {Format(time.TimeOfDay)}";
    }

    public static string Format(TimeSpan clock) => (DateTime.MinValue + clock).ToString("HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture);

    /// <summary>Reads 2020-01-31, with or without a time after it, as the round-trip format, which is many times as fast.</summary>
    private static DateTime? ParseIso(ReadOnlySpan<char> text)
    {
        const string Date = "0000-00-00";
        const string Minutes = Date + "T00:00";
        const string Seconds = Minutes + ":00";
        const string Full = Seconds + ".0000000";
        var endsAtAPart = text.Length == Minutes.Length || (text.Length >= Seconds.Length && text.Length <= Full.Length);
        if (text.Length != Date.Length && !(endsAtAPart && text[Date.Length] is ' ' or 'T' or '_'))
        {
            return null;
        }

        Span<char> filled = stackalloc char[Full.Length];
        Full.CopyTo(filled);
        text.CopyTo(filled);
        filled[Date.Length] = 'T';
        var isRead = DateTime.TryParseExact(filled, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time);
        return isRead && time.Year < DateTime.MaxValue.Year ? time : null;
    }

    private static DateTime? ParseAnyForm(string text)
    {
        // Loggers write midnight as the end of the day before.
        var isMidnight = EndOfDay().IsMatch(text);
        var styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        var plain = LoneHour().Replace(EndOfDay().Replace(text, "00:00"), "$0:00");
        if (!DateTime.TryParse(plain, CultureInfo.InvariantCulture, styles, out var time) || time.Year == DateTime.MaxValue.Year)
        {
            return null;
        }

        return new DateTime(time.Ticks + (isMidnight ? TimeSpan.TicksPerDay : 0));
    }

    private static (string Local, string Zone) SplitOffZone(string text)
    {
        var match = Zone().Match(text);
        return match.Success ? (text.Remove(match.Index, match.Length), match.Groups["zone"].Value) : (text, "");
    }

    private static string Spread(Match compact)
    {
        string Part(int group) => compact.Groups[group].Success ? compact.Groups[group].Value : "00";
        return $"{Part(1)}-{Part(2)}-{Part(3)} {Part(4)}:{Part(5)}:{Part(6)}";
    }

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[./-])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})([ T,]+(?<rest>.*))?$")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(@"^\d{4}[-/.]\d\d?($|[-/.]\d)|^\d{1,2}[ -]\p{L}{3,9}\.?[ -]\d\d|\p{L}{3,9}\.?[ -](\d\d?,? )?\d{4}(?!\d)")]
    private static partial Regex HasYear();

    [GeneratedRegex(@"\d{4}")]
    private static partial Regex LongYear();

    [GeneratedRegex(@"^(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2}([.,][0-9]+)?))?\s*(?<half>[AaPp][Mm])?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^((?:18|19|20)\d\d)(\d\d)(\d\d)[T :_-](\d\d)(?::?(\d\d)(?::?(\d\d))?)?(?!\d)")]
    private static partial Regex Compact();

    [GeneratedRegex(@"(\d\d:\d\d:\d\d) (\d{4})$")]
    private static partial Regex YearLast();

    [GeneratedRegex("(?<=[ T])24:00")]
    private static partial Regex EndOfDay();

    [GeneratedRegex(@"(?<=^\d{4}-\d\d?-\d\d?[ T])\d\d?$")]
    private static partial Regex LoneHour();

    [GeneratedRegex(@"(?<=:\d\d) - \d.*:\d\d$|(?<=^\d\d?:\d\d)-\d\d?:\d\d$")]
    private static partial Regex EndOfSpan();

    // An offset may have the zone's name after it, and the year may come last.
    [GeneratedRegex(
        @"(?<=\d:\d\d([.,]\d+)?(\s*[AaPp][Mm])?|^[\d-]{10}(?= UTC))\s*\(?(?<zone>(UTC|GMT)?" + Offset + "|" + ZoneName + @")\)?"
            + @"(\s*(\[.*\]|\(.*\)|[A-Z]{3,5}))?(?=( \d{4})?$)")]
    private static partial Regex Zone();
}
