using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>The texts that stand for a gap: the usual ones, a spreadsheet's error values, and those that the user declares.</summary>
internal sealed partial class GapCodes(IReadOnlyList<string> declared)
{
    private static readonly HashSet<string> Usual = new(StringComparer.OrdinalIgnoreCase)
    {
        "", "NA", "N/A", "<NA>", "n.a.", "NaN", "-NaN", "null", "None", "missing", "-", "--", "–", "—", ".", "?",
    };

    /// <summary>Whether a cell is a spreadsheet's error value, in any language.</summary>
    public static bool IsError(string cell) => cell.StartsWith('#') && ErrorValue().IsMatch(cell);

    public bool IsGap(string cell) => Usual.Contains(cell) || IsError(cell) || IsDeclared(cell);

    public bool IsDeclared(string cell) => declared.Count > 0 && declared.Any(code => Matches(code.Trim(), cell));

    /// <summary>A star among other characters is a wildcard, as in "&lt;*". A code of stars alone is just that.</summary>
    private static bool Matches(string code, string cell)
    {
        var hasWildcard = code.Contains('*', StringComparison.Ordinal) && code.AsSpan().ContainsAnyExcept('*');
        return code.Equals(cell, StringComparison.OrdinalIgnoreCase) || (hasWildcard && FileSystemName.MatchesSimpleExpression(code, cell));
    }

    [GeneratedRegex(@"^#(N/?[AVDB]|I/T|Н/Д|YOK|BRAK|HIÁNYZIK|NENÍ_K_DISPOZICI|SAKNAS|PUUTTUU|#{2,}|[¡¿]?\p{Lu}[\p{Lu}\d/._]*[!?])$")]
    private static partial Regex ErrorValue();
}
