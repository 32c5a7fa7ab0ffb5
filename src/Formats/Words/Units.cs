namespace Acuity.Formats;

/// <summary>The well-known units. Only those count, since other letters after a number may be a flag.</summary>
internal static partial class Units
{
    private const string Symbols = @"[°º]\s?[CFK]?|[℃℉%‰]|deg\s?[CFK]?"
        + "|[hkM]?Pa|m?bar|mb|psi|inHg|mmHg"
        + "|[µμumck]?m([/ ]?(s|h|hr|d)(-1)?)?|in|ft|mph|kph|kn|kts?"
        + "|cfs|m[³3](/[sh])?|[lL](/(s|min|h))?"
        + "|pp[mbt]|[µμumn]?g/(m[³3]|[lL]|kg)|k?g|[µμum]S/cm|NTU|PSU|psu"
        + "|[kM]?Wh?(/m[²2])?|mV|kV|mA|dB[Am]?|k?Hz|lu?x|rpm";

    private const string InWords = "deg(rees?)?[ _][cf]|(degrees[ _])?(celsius|fahrenheit)|kelvin|knots|met(er|re)s|feet|percent";

    /// <summary>The number's text and the unit; null for any other cell.</summary>
    public static (string Number, string Unit)? Split(string cell)
    {
        var match = Measure().Match(cell);
        return match.Success ? (match.Groups["number"].Value, match.Groups["unit"].Value) : null;
    }

    /// <summary>Whether a text is a well-known unit, and nothing else.</summary>
    public static bool IsKnown(string text) => UnitAlone().IsMatch(text);

    // A lone capital is a unit only after a space, since 12.3E and 4.5V are as often flags.
    [GeneratedRegex(@"^(?<number>[-+\u2212]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?)(\s*(?<unit>" + Symbols + @")|\s+(?<unit>[CFKVA]))$")]
    private static partial Regex Measure();

    [GeneratedRegex("^(" + Symbols + "|[CFKVA]|(?i:" + InWords + "))$")]
    private static partial Regex UnitAlone();
}
