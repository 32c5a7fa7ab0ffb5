using System.Text;
using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>Reads numbers with one decimal mark, whatever the machine's culture.</summary>
internal sealed partial class NumberStyle(char mark)
{
    public static readonly NumberStyle Point = new('.');
    public static readonly NumberStyle Comma = new(',');

    private static readonly HashSet<string> Gaps = new(StringComparer.OrdinalIgnoreCase)
    {
        "", "NA", "N/A", "#N/A", "<NA>", "n.a.", "NaN", "-NaN", "null", "None", "missing", "-", "--", "–", "—", ".", "?",
    };

    private readonly NumberFormatInfo format = new() { NumberDecimalSeparator = mark.ToString(), NumberGroupSeparator = "_" };

    public static bool IsGap(string cell) => Gaps.Contains(cell);

    public static bool IsNumberInAnyStyle(string cell) => Point.IsNumber(cell) || Comma.IsNumber(cell);

    /// <summary>The style that most cells are written in, or null where every comma could as well separate thousands.</summary>
    public static NumberStyle? Detect(IEnumerable<string> cells)
    {
        const int Enough = 200;
        int points = 0, commas = 0;
        bool eitherWithPoint = false, eitherWithComma = false;
        foreach (var cell in cells.Where(cell => cell.AsSpan().ContainsAny('.', ',')).TakeWhile(_ => points + commas < Enough))
        {
            var (point, comma) = (Point.IsNumber(cell), Comma.IsNumber(cell));
            (points, commas) = (points + (point && !comma ? 1 : 0), commas + (comma && !point ? 1 : 0));
            eitherWithPoint |= point && comma && cell.Contains('.', StringComparison.Ordinal);
            eitherWithComma |= point && comma && cell.Contains(',', StringComparison.Ordinal);
        }

        return commas > points ? Comma : points > 0 || eitherWithPoint || !eitherWithComma ? Point : null;
    }

    public bool IsNumber(string cell) => TryParse(cell, out _);

    /// <summary>Reads a number, which may be infinite but is never NaN.</summary>
    public bool TryParse(string cell, out double value) =>
        (double.TryParse(cell, NumberStyles.Float, format, out value)
            || double.TryParse(Plain(cell), NumberStyles.Float, format, out value))
        && !double.IsNaN(value);

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<group>[.,' ])[0-9]{3}(\k<group>[0-9]{3})*(?<mark>[.,])?(?(mark)[0-9]+)$")]
    private static partial Regex Grouped();

    // Fortran writes 1.0D+00, and drops the letter from an exponent of three digits.
    [GeneratedRegex(@"(?<=[0-9.,])[dD](?=[+-]?[0-9]+$)|(?<=^[+-]?[0-9][.,][0-9]+)(?=[+-][0-9]{3}$)")]
    private static partial Regex FortranExponent();

    /// <summary>The cell without full-width digits, a typographic minus, thousands separators or a Fortran exponent.</summary>
    private string Plain(string cell)
    {
        if (cell.Length > 64)
        {
            return "";
        }

        var plain = Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(character => character switch
        {
            >= '！' and <= '～' => (char)(character - '！' + '!'),
            '−' => '-',
            '’' => '\'',
            _ => char.IsWhiteSpace(character) ? ' ' : character,
        }));
        if (Grouped().Match(plain) is { Success: true } match && match.Groups["group"].Value is var separator
            && separator[0] != mark && separator != match.Groups["mark"].Value)
        {
            return plain.Replace(separator, "", StringComparison.Ordinal);
        }

        return plain.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase)
            ? plain + "inity"
            : FortranExponent().Replace(plain, "E");
    }
}
