using System.IO.Enumeration;

namespace Acuity.Formats;

/// <summary>The texts that stand for a gap: the usual ones, a spreadsheet's error values, and those that the user declares.</summary>
internal sealed partial class GapCodes(IReadOnlyList<string> declared)
{
    private static readonly HashSet<string> Usual = new(StringComparer.OrdinalIgnoreCase)
    {
        "", "NA", "N/A", "<NA>", "n.a.", "NaN", "-NaN", "null", "None", "missing", "-", "--", "–", "—", ".", "?",
    };

    private readonly string[] codes = [.. declared.Select(code => code.Trim())];

    /// <summary>Whether a cell is a spreadsheet's error value, in any language.</summary>
    public static bool IsError(string cell) => cell.StartsWith('#') && ErrorValue().IsMatch(cell);

    public static bool IsUsual(string cell) => Usual.Contains(cell) || IsError(cell);

    public bool IsGap(string cell) => IsUsual(cell) || IsDeclared(cell);

    public bool IsDeclared(ReadOnlySpan<char> cell)
    {
        foreach (var code in codes)
        {
            if (Matches(code, cell))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A star among other characters is a wildcard, as in "&lt;*". A code of stars alone is just that.</summary>
    private static bool Matches(string code, ReadOnlySpan<char> cell)
    {
        var hasWildcard = code.Contains('*', StringComparison.Ordinal) && code.AsSpan().ContainsAnyExcept('*');
        return cell.Equals(code, StringComparison.OrdinalIgnoreCase) || (hasWildcard && FileSystemName.MatchesSimpleExpression(code, cell));
    }

    [GeneratedRegex(@"^#(N/?[AVDB]|I/T|Н/Д|YOK|BRAK|HIÁNYZIK|NENÍ_K_DISPOZICI|SAKNAS|PUUTTUU|#{2,}|[¡¿]?\p{Lu}[\p{Lu}\d/._]*[!?])$")]
    private static partial Regex ErrorValue();
}
