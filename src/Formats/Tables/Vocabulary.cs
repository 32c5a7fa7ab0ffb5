using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>What the words in a table give away.</summary>
internal static partial class Vocabulary
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>A heading over row numbers, as pandas and R write it.</summary>
    [GeneratedRegex(@"^(|unnamed: ?0|index|row|member|sample|id|#|no\.?|nr\.?|name|state|sensor|station)$", AnyCase)]
    public static partial Regex IndexHeading();

    /// <summary>A heading over times, with or without a unit after it.</summary>
    [GeneratedRegex(
        @"^(date|time|date[ _/-]?time|time[ _]?stamp|epoch|year|month|week|day|doy|hour|minute|second|step|datum|zeit|fecha|jour|heure)s?"
            + @"([ _]*[(\[].*|[ _](utc|gmt|local|s|h))?$",
        AnyCase)]
    public static partial Regex TimeHeading();

    /// <summary>The label of a row that sums up the others.</summary>
    [GeneratedRegex(@"^(grand )?(totals?|sum|summe|gesamt|mean|average|avg|median|min|max|count|std|stdev):?$", AnyCase)]
    public static partial Regex SummaryLabel();

    /// <summary>A number with a unit or a flag stuck to it: a spoilt value, not a label.</summary>
    [GeneratedRegex(@"^[<>~$€£]?[-+]?\d+([.,]\d+)?\s*[^\d\s]{0,4}$")]
    public static partial Regex SpoiltNumber();

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d|^\d\d?[./]\d\d?[./]\d{4}")]
    public static partial Regex Date();

    public static bool HasDigit(string cell) => cell.Any(char.IsDigit);

    public static bool IsWholeNumber(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);
}
