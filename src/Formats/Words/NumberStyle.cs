using System.Text;

namespace Acuity.Formats;

/// <summary>Reads numbers with one decimal mark, whatever the machine's culture.</summary>
internal sealed partial class NumberStyle(char mark)
{
    public static readonly NumberStyle Point = new('.');
    public static readonly NumberStyle Comma = new(',');

    private const int LongestNumber = 64;

    // A whole number of this many digits is an exact double, and so are these powers of ten. Their quotient is rounded rightly.
    private const int MostPlainDigits = 15;
    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    private readonly NumberFormatInfo format = new() { NumberDecimalSeparator = mark.ToString(), NumberGroupSeparator = "_" };

    public static bool IsNumberInAnyStyle(string cell) => Point.IsNumber(cell) || Comma.IsNumber(cell);

    /// <summary>Whether a number with its unit counts as one, for telling the rows of data from those above them.</summary>
    private bool AllowsUnits { get; init; }

    public NumberStyle AllowingUnits() => new(mark) { AllowsUnits = true };

    public bool IsNumber(string cell) => TryParsePlain(cell, out _)
        || TryParse(cell, out _)
        || (AllowsUnits && Units.Split(cell) is { } measure && TryParse(measure.Number, out _));

    /// <summary>Reads a number, which may be infinite but is never NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        var isRead = double.TryParse(cell, NumberStyles.Float, format, out value)
            || (MayBeOddNumber(cell) && double.TryParse(Plain(cell.ToString()), NumberStyles.Float, format, out value));
        return isRead && !double.IsNaN(value);
    }

    /// <summary>Reads a short number without an exponent, as most are, several times as fast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParsePlain(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        var isNegative = cell is ['-', ..];
        var unsigned = isNegative ? cell[1..] : cell;
        if (unsigned.Length > MostPlainDigits)
        {
            return false;
        }

        var digits = 0L;
        var markPlace = -1;
        for (var place = 0; place < unsigned.Length; place++)
        {
            if (char.IsAsciiDigit(unsigned[place]))
            {
                digits = (10 * digits) + (unsigned[place] - '0');
            }
            else if (unsigned[place] == mark && markPlace < 0)
            {
                markPlace = place;
            }
            else
            {
                return false;
            }
        }

        var magnitude = markPlace < 0 ? digits : digits / PowersOfTen[unsigned.Length - markPlace - 1];
        value = isNegative ? -magnitude : magnitude;
        return unsigned.Length > (markPlace < 0 ? 0 : 1);
    }

    private static bool MayBeOddNumber(ReadOnlySpan<char> cell) => cell.Length is > 0 and <= LongestNumber && !cell.Contains(':');

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<group>[.,' ])[0-9]{3}(\k<group>[0-9]{3})*(?<mark>[.,])?(?(mark)[0-9]+)$")]
    private static partial Regex Grouped();

    // Fortran writes 1.0D+00, and drops the letter from an exponent of three digits.
    [GeneratedRegex(@"(?<=[0-9.,])[dD](?=[+-]?[0-9]+$)|(?<=^[+-]?[0-9][.,][0-9]+)(?=[+-][0-9]{3}$)")]
    private static partial Regex FortranExponent();

    private static char ToAscii(char character) => character switch
    {
        '−' => '-',
        '’' => '\'',
        _ => char.IsWhiteSpace(character) ? ' ' : Spelling.Narrow(character),
    };

    /// <summary>The cell without full-width digits, a typographic minus, thousands separators or a Fortran exponent.</summary>
    private string Plain(string cell)
    {
        var plain = Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(ToAscii));
        var grouped = Grouped().Match(plain);
        var separator = grouped.Groups["group"].Value;
        if (grouped.Success && separator[0] != mark && separator != grouped.Groups["mark"].Value)
        {
            return plain.Replace(separator, "", StringComparison.Ordinal);
        }

        return plain.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase)
            ? plain + "inity"
            : FortranExponent().Replace(plain, "E");
    }
}
