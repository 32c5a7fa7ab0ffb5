using System.Text;

namespace Acuity.Formats;

/// <summary>Takes out of a name what programs change unasked: its Unicode form, its space, a number's zeros, a longitude's sign.</summary>
internal static partial class Spelling
{
    // Hangul syllables decompose by arithmetic, as section 3.12 of the Unicode Standard sets out.
    private const char FirstSyllable = '\uac00';
    private const char LastSyllable = '\ud7a3';
    private const char FirstLeading = '\u1100';
    private const char FirstVowel = '\u1161';
    private const char NoTrailing = '\u11a7';
    private const int Vowels = 21;
    private const int Trailings = 28;

    // string.Normalize does nothing where a program runs without ICU, as the tool does.
    private static readonly Lazy<Dictionary<char, string>> Parts = new(ReadParts);

    /// <summary>The same text for ü as one character and as u with a mark.</summary>
    public static string Decomposed(string name)
    {
        if (Ascii.IsValid(name))
        {
            return name;
        }

        var parts = new StringBuilder();
        foreach (var character in name)
        {
            Append(parts, character);
        }

        return parts.ToString();
    }

    /// <summary>The name as it is compared: 02004 and 2004.0 are both 2004, and the cell 50N_358E is 50N_2W.</summary>
    public static string Key(string name)
    {
        var trimmed = (Ascii.IsValid(name) ? name : string.Concat(name.Select(Narrow))).Trim();
        var digits = trimmed.EndsWith(".0", StringComparison.Ordinal) ? trimmed[..^".0".Length] : trimmed;
        var isNumber = digits.Length > 0 && digits.All(char.IsAsciiDigit);
        return isNumber ? digits.TrimStart('0').PadLeft(1, '0') : Longitude().Replace(Decomposed(trimmed), Eastward);
    }

    /// <summary>A full-width letter, digit or sign as its ASCII one.</summary>
    public static char Narrow(char character) => character is >= '！' and <= '～' ? (char)(character - '！' + '!') : character;

    [GeneratedRegex(@"(?<=^[0-9.]+[NS]_)(?<degrees>[0-9]{1,3}(\.[0-9]{1,8})?)(?<side>[EW])(?=_|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Longitude();

    private static string Eastward(Match longitude)
    {
        const int FullTurn = 360;
        var degrees = decimal.Parse(longitude.Groups["degrees"].Value, CultureInfo.InvariantCulture);
        var east = longitude.Groups["side"].Value is "W" or "w" ? FullTurn - (degrees % FullTurn) : degrees;
        return Invariant($"{east % FullTurn:0.########}E");
    }

    private static void Append(StringBuilder text, char character)
    {
        if (character is >= FirstSyllable and <= LastSyllable)
        {
            AppendSyllable(text, character - FirstSyllable);
        }
        else if (Parts.Value.TryGetValue(character, out var parts))
        {
            foreach (var part in parts)
            {
                Append(text, part);
            }
        }
        else
        {
            text.Append(character);
        }
    }

    private static void AppendSyllable(StringBuilder text, int syllable)
    {
        text.Append((char)(FirstLeading + (syllable / Trailings / Vowels)));
        text.Append((char)(FirstVowel + (syllable / Trailings % Vowels)));
        if (syllable % Trailings > 0)
        {
            text.Append((char)(NoTrailing + (syllable % Trailings)));
        }
    }

    private static Dictionary<char, string> ReadParts()
    {
        static char Character(string code) => (char)int.Parse(code, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

        using var reader = new StreamReader(typeof(Spelling).Assembly.GetManifestResourceStream("Decompositions.txt")!);
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !line.StartsWith('#'))
            .Select(line => Array.ConvertAll(line.Split(' '), Character))
            .ToDictionary(characters => characters[0], characters => new string(characters[1..]));
    }
}
