namespace Acuity.Tests.Formats;

/// <summary>One way to write a time in UTC, in one column or in several.</summary>
internal sealed record TimeForm(string Name, string[] Headings, Func<DateTime, object[]> Cells)
{
    private static readonly (string Name, int Hours)[] Zones = [("EST", -5), ("CEST", 2), ("UTC", 0), ("Asia/Tokyo", 9)];

    public static TimeForm[] All =>
    [
        new("ISO", ["time"], time => [Invariant($"{time:yyyy-MM-dd HH:mm:ss}")]),
        new("dotted", ["Datum"], time => [Invariant($"{time:dd.MM.yyyy HH:mm}")]),
        new("offsets", ["time"], time => [Invariant($"{WithOffset(time):yyyy-MM-ddTHH:mmzzz}")]),
        new("zone after it", ["time"], time => [$"{Local(time)} {Zone(time).Name}"]),
        new("zone column", ["datetime", "tz_cd"], time => [Local(time), Zone(time).Name]),
        new("local and UTC", ["time_local", "time_utc"], time => [Local(time), Invariant($"{time:yyyy-MM-dd HH:mm}")]),
        new("date and full time", ["date", "time"], time => [Invariant($"{time:yyyy-MM-dd}"), Invariant($"{time:s}")]),
        new("date and twelve hours", ["Date", "Time"], time => [Invariant($"{time:d MMM yyyy}"), Invariant($"{time:h:mm tt}")]),
        new("hour ending", ["Date", "Time"], time => Ending(time.AddHours(-1))),
        new("parts", ["year", "month", "day", "hour"], time => [time.Year, time.Month, time.Day, time.Hour]),
        new("packed", ["MESS_DATUM"], time => [(((((time.Year * 100L) + time.Month) * 100) + time.Day) * 100) + time.Hour]),
        new("rounded serial days", ["time"], time => [Math.Round(time.ToOADate(), 4)]),
        new("Unix seconds", ["timestamp"], time => [(long)(time - DateTime.UnixEpoch).TotalSeconds]),
        new("Unix nanoseconds", ["time"], time => [(time - DateTime.UnixEpoch).Ticks * 100]),
    ];

    private static DateTimeOffset WithOffset(DateTime time) =>
        new DateTimeOffset(time, TimeSpan.Zero).ToOffset(TimeSpan.FromMinutes(((time.Hour % 5) - 2) * 150));

    private static object[] Ending(DateTime start) => [Invariant($"{start:yyyy-MM-dd}"), Invariant($"{start.Hour + 1}:00")];

    private static (string Name, int Hours) Zone(DateTime time) => Zones[time.Hour % Zones.Length];

    private static string Local(DateTime time) => Invariant($"{time.AddHours(Zone(time).Hours):yyyy-MM-dd HH:mm}");
}
