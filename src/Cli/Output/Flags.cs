using System.Text.RegularExpressions;

namespace Acuity.Cli;

/// <summary>The library names a setting as `name` or as `name: value`. The tool has an option of the same name for each.</summary>
internal static partial class Flags
{
    /// <summary>The message with each setting written as its option.</summary>
    public static string InPlaceOfSettings(string message) => Setting().Replace(message, Flag);

    /// <summary>The message in the library's own words, as the JSON has it, and then the options that it speaks of.</summary>
    public static string After(string message)
    {
        string[] flags = [.. Setting().Matches(message).Select(Flag).Distinct()];
        return flags.Length == 0 ? message : $"{message} ({string.Join(", ", flags)})";
    }

    /// <summary>The origin of a report whose settings are written as options.</summary>
    public static Origin Origin(string command) => new(command) { InText = InPlaceOfSettings, InWarning = After };

    private static string Flag(Match setting)
    {
        var name = setting.Groups["name"].Value;
        var value = setting.Groups["value"];
        return value.Success ? $"--{name} {value.Value}" : $"--{name}";
    }

    [GeneratedRegex("`(?<name>[a-z][a-z-]*)(: (?<value>[^`]*))?`")]
    public static partial Regex Setting();
}
