using System.Globalization;

namespace Acuity.Abstractions;

/// <summary>The parts of which messages about a user's input are made.</summary>
internal static class Wording
{
    private const int LongestQuote = 40;
    private const int MostListed = 8;
    private const int MostKnownListed = 20;

    // Comparing longer texts letter by letter would take long, and suggest nothing better.
    private const int LongestCompared = 100;

    /// <summary>The start of a user's text, in quotes.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        if (text.Length <= LongestQuote)
        {
            return $"'{text}'";
        }

        var length = char.IsHighSurrogate(text[LongestQuote - 1]) ? LongestQuote - 1 : LongestQuote;
        return $"'{text[..length]}…'";
    }

    /// <summary>Control characters in a name could move the cursor, or recolour the screen.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int most = MostListed)
    {
        var all = items.ToList();
        var listed = string.Join(", ", all.Take(most));
        return all.Count > most ? Invariant($"{listed} and {all.Count - most:N0} more") : listed;
    }

    /// <summary>Those of some sentences that are there, as one paragraph.</summary>
    public static string Sentences(params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));

    /// <summary>A positive number to some digits, and never less than it is, so that a limit still holds when it is pasted.</summary>
    public static string RoundedUp(double value, int digits)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) + 1 - digits);
        return Invariant($"{Math.Ceiling(value / unit) * unit:G12}");
    }

    /// <summary>The nearest number that has only so many significant digits.</summary>
    public static double ToDigits(double value, int digits) =>
        double.Parse(value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>That number as text. Unlike the format G4, it writes 12,345 as 12350, with no exponent.</summary>
    public static string Rounded(double value, int digits) => Invariant($"{ToDigits(value, digits)}").Replace('E', 'e');

    /// <summary>A count with its noun, as in "1 row" and "2 rows".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The start of a sentence: "None is", "1 is" or "2 are".</summary>
    public static string SoManyAre(int count) => count == 0 ? "None is" : Invariant($"{count:N0} {(count == 1 ? "is" : "are")}");

    /// <summary>Words the mistake of giving something other than one of the known names.</summary>
    public static string Suggest(string given, IReadOnlyList<string> known)
    {
        var nearest = Nearest(given, known);
        var isNear = Distance(given, nearest) <= Math.Max(2, nearest.Length / 3);
        if (isNear)
        {
            return $"Did you mean '{nearest}'?";
        }

        var names = List(known.Where(name => !name.StartsWith('$')).Distinct(), MostKnownListed);
        return $"The nearest is '{nearest}'. Known here: {names}";
    }

    public static string Nearest(string given, IReadOnlyList<string> known) => known.MinBy(name => Distance(given, name)) ?? "";

    /// <summary>The least number of letters to insert, remove or replace.</summary>
    public static int Distance(string given, string known)
    {
        var costs = Enumerable.Range(0, Math.Min(known.Length, LongestCompared) + 1).ToArray();
        foreach (var letter in given.Take(LongestCompared))
        {
            var diagonal = costs[0];
            costs[0]++;
            for (var j = 1; j < costs.Length; j++)
            {
                var isSame = char.ToUpperInvariant(letter) == char.ToUpperInvariant(known[j - 1]);
                var replaced = diagonal + (isSame ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replaced, Math.Min(costs[j], costs[j - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
