using NodaTime;

namespace Acuity.Formats;

/// <summary>Zones as people write them: an offset, a short name such as EST, or a name of the tz database such as Europe/Paris.</summary>
internal static partial class Zones
{
    // A number is an offset in hours up to the first of these, in minutes up to the second, and otherwise in seconds.
    private const int MostHours = 14;
    private const int MostMinutes = MostHours * 60;

    private static readonly (string Names, double Hours)[] ShortNames =
    [
        ("Z UT UTC GMT WET", 0), ("WEST BST CET MEZ WAT", 1), ("CEST MESZ EET SAST CAT", 2), ("EEST MSK EAT", 3), ("PKT", 5),
        ("ICT WIB", 7), ("HKT SGT AWST PHT", 8), ("JST KST", 9), ("ACST", 9.5), ("AEST CHST", 10), ("ACDT", 10.5), ("AEDT", 11),
        ("NZST", 12), ("NZDT", 13), ("NDT", -2.5), ("ADT BRT ART", -3), ("NST", -3.5), ("AST EDT", -4), ("EST CDT", -5),
        ("CST MDT", -6), ("MST PDT", -7), ("PST AKDT", -8), ("AKST HDT", -9), ("HST", -10),
    ];

    private static readonly Dictionary<string, double> HoursOfName = ShortNames
        .SelectMany(zone => zone.Names.Split(' ').Select(name => KeyValuePair.Create(name, zone.Hours)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether another part of the world uses the name for another zone, as China does CST.</summary>
    public static bool IsAmbiguous(string zone) => zone is "CST" or "CDT" or "AST" or "BST" or "PST";

    public static bool IsKnown(string zone) => OffsetAt(zone, DateTime.UnixEpoch) is not null;

    /// <summary>How far the zone's clocks are ahead of UTC when they show a time; null for a zone that is not known.</summary>
    public static TimeSpan? OffsetAt(string zone, DateTime local)
    {
        if (HoursOfName.TryGetValue(zone, out var hours))
        {
            return TimeSpan.FromHours(hours);
        }

        var match = Offset().Match(zone);
        if (match.Success)
        {
            int Part(string name) => int.Parse("0" + match.Groups[name].Value, CultureInfo.InvariantCulture);
            var size = new TimeSpan(Part("hours"), Part("minutes"), 0);
            return match.Groups["sign"].Value == "+" ? size : -size;
        }

        return zone.Contains('/', StringComparison.Ordinal) ? OffsetOfRegion(zone, local) : null;
    }

    /// <summary>An offset that is given as a number, written as one; null where the number is no offset.</summary>
    public static string? OfNumber(double number)
    {
        const int QuarterHour = 15;
        var minutes = Math.Abs(number) switch
        {
            <= MostHours => number * TimeSpan.MinutesPerHour,
            <= MostMinutes => number,
            _ => number / TimeSpan.SecondsPerMinute,
        };
        return Math.Abs(minutes) <= MostMinutes && minutes % QuarterHour == 0 ? Format(TimeSpan.FromMinutes(minutes)) : null;
    }

    /// <summary>The zone that a heading such as "Date Time, GMT-05:00" or "time_utc" names, or nothing.</summary>
    public static string InHeading(string heading) =>
        ZoneWord().Matches(heading).Select(word => word.Value).LastOrDefault(IsKnown, "");

    public static string Format(TimeSpan offset) =>
        (offset < TimeSpan.Zero ? "-" : "+") + offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture);

    // The database travels with the library, so that the machine's own does not matter.
    private static TimeSpan? OffsetOfRegion(string zone, DateTime local) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone)?.AtLeniently(LocalDateTime.FromDateTime(local)).Offset.ToTimeSpan();

    [GeneratedRegex(@"^(UTC|GMT)?\s*(?<sign>[+\-\u2212])(?<hours>[01]?[0-9])(:?(?<minutes>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Offset();

    // Outside brackets, a word such as WEST or CAT is no zone.
    [GeneratedRegex(
        @"(?<!\p{L})((?i:UTC|GMT)(\s*[+-]\d\d?(:?\d\d)?)?|[A-Z][a-z]+(/\w+)+|[ECMP][SD]T|CES?T|(?<=[(\[])[A-Z]{3,4})(?!\p{L})")]
    private static partial Regex ZoneWord();
}
