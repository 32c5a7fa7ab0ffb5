using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>A time coordinate, whose units read like "hours since 1970-01-01".</summary>
internal static partial class CfTime
{
    private static readonly string[] RealCalendars = ["", "standard", "gregorian", "proleptic_gregorian"];

    public static bool IsTime(CfVariable variable) =>
        variable.Text("axis") == "T" || variable.Text("units").Contains(" since ", StringComparison.Ordinal);

    /// <summary>The times; null for a model's calendar, or for units that have no fixed length.</summary>
    public static DateTime[]? Read(CfVariable variable)
    {
        var units = Units().Match(variable.Text("units"));
        var isReal = RealCalendars.Contains(variable.Text("calendar"), StringComparer.OrdinalIgnoreCase);
        if (!units.Success || !isReal || variable.ReadNumbers is null || TimeText.Parse(units.Groups["origin"].Value) is not { } origin)
        {
            return null;
        }

        var ticks = char.ToLowerInvariant(units.Groups["unit"].Value[0]) switch
        {
            'd' => TimeSpan.TicksPerDay,
            'h' => TimeSpan.TicksPerHour,
            'm' => TimeSpan.TicksPerMinute,
            _ => TimeSpan.TicksPerSecond,
        };
        return TimeText.After(origin, variable.Unpack(), ticks);
    }

    [GeneratedRegex(@"^(?<unit>day|hour|minute|second)s?\s+since\s+(?<origin>.*?)(\s*UTC)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Units();
}
