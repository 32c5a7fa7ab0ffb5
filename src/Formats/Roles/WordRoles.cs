namespace Acuity.Formats;

/// <summary>Judges the columns that hold words.</summary>
internal sealed class WordRoles(Cells cells, TableKind kind)
{
    // A column holds times when this share of a sample of its words are times.
    private const int SampleSize = 50;
    private const double TimeShare = 0.6;

    // Codes for a gap, such as MM or ND, are of at most this many kinds in one column.
    private const int MostKindsOfCode = 3;

    private const int LongestFlag = 2;

    // Fewer numbers than this, all different, could as well be readings as row numbers.
    private const int LeastRowNumbers = 8;

    /// <summary>Null for a column of numbers, or of numbers with a few cells that are spoilt and must be refused as such.</summary>
    public Finding? Judge(int column)
    {
        if (cells.Texts.Of(column) is null)
        {
            return null;
        }

        string[] words = [.. cells.RowsWithWords(column).Select(row => cells.Text(row, column))];
        if (words.Length == 0)
        {
            return null;
        }

        var numbers = new ColumnProfile(cells.Numbers, column);
        var heading = cells.Heading(column);
        var sample = words.Take(SampleSize).ToArray();
        if (words.Length > numbers.Count && sample.Count(TimeText.IsTime) >= TimeShare * sample.Length)
        {
            return new(ColumnRole.Time, "it holds dates or times", IsGuess: false);
        }

        if (column == 0 && IsIndexWithNames(heading, numbers, words))
        {
            return new(ColumnRole.Label, "it holds a different number or name in each row", IsGuess: false);
        }

        if (numbers.IsWhole && Vocabulary.FlagHeading().IsMatch(heading))
        {
            return new(ColumnRole.Flag, "it is named like a flag, and holds codes");
        }

        return IsSpoiltValues(column, numbers, words) ? null : OfText(column, words);
    }

    /// <summary>PEST numbers its members, and calls one of them "base".</summary>
    private static bool IsIndexWithNames(string heading, ColumnProfile numbers, string[] words) =>
        numbers.IsWhole
        && numbers.Distinct == numbers.Count
        && words.Distinct().Count() == words.Length
        && (Vocabulary.IsIndexHeading(heading) ? heading.Length > 0 : numbers.Count >= LeastRowNumbers && numbers.IsStrictlyMonotone);

    private bool IsSpoiltValues(int column, ColumnProfile numbers, string[] words)
    {
        if (numbers.Count >= words.Length)
        {
            return true;
        }

        // Where labels may stand, 10m and 20m are names.
        var isOverLabels = column == 0 && (numbers.Count == 0 || kind == TableKind.Matrix);
        var kindsOfCode = words.Where(word => isOverLabels || !Vocabulary.SpoiltNumber().IsMatch(word)).Distinct().Count();
        var isSiteCode = numbers.IsWhole && Vocabulary.SiteHeading().IsMatch(cells.Heading(column));
        return !isSiteCode && (kindsOfCode == 0 || (kindsOfCode <= MostKindsOfCode && !numbers.IsConstant));
    }

    private Finding OfText(int column, string[] words)
    {
        var distinct = words.Distinct().Count();
        var isFull = 2 * words.Length > cells.RowCount;
        if (isFull && Vocabulary.IsTimeHeading(cells.Heading(column)))
        {
            return new(ColumnRole.Time, "it is named like a time, and holds text", IsGuess: false);
        }

        if (isFull && (column == 0 || 2 * distinct > words.Length || Vocabulary.SiteHeading().IsMatch(cells.Heading(column))))
        {
            return new(ColumnRole.Label, "it holds names", IsGuess: column > 0);
        }

        return words.All(word => word.Length <= LongestFlag)
            ? new(ColumnRole.Flag, "it holds short codes")
            : new(ColumnRole.Note, "it holds text");
    }
}
