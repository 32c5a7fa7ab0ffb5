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
        if (!cells.HasWords(column))
        {
            return null;
        }

        var words = WordsOf(column);
        var numbers = new ColumnProfile(cells, column);
        var heading = cells.Heading(column);
        var sample = cells.RowsWithWords(column).Take(SampleSize).Select(row => cells.Text(row, column)).ToArray();
        if (words.Count > numbers.Count && sample.Count(TimeText.IsTime) >= TimeShare * sample.Length)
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
    private static bool IsIndexWithNames(string heading, ColumnProfile numbers, Words words) =>
        numbers.IsWhole
        && numbers.Distinct == numbers.Count
        && words.Kinds.Length == words.Count
        && (Vocabulary.IsIndexHeading(heading) ? heading.Length > 0 : numbers.Count >= LeastRowNumbers && numbers.IsStrictlyMonotone);

    private bool IsSpoiltValues(int column, ColumnProfile numbers, Words words)
    {
        if (numbers.Count >= words.Count)
        {
            return true;
        }

        // Where labels may stand, 10m and 20m are names.
        var isOverLabels = column == 0 && (numbers.Count == 0 || kind == TableKind.Matrix);
        var kindsOfCode = words.Kinds.Count(word => isOverLabels || !Vocabulary.SpoiltNumber().IsMatch(word));
        var isSiteCode = numbers.IsWhole && Vocabulary.SiteHeading().IsMatch(cells.Heading(column));
        return !isSiteCode && (kindsOfCode == 0 || (kindsOfCode <= MostKindsOfCode && !numbers.IsConstant));
    }

    private Finding OfText(int column, Words words)
    {
        var distinct = words.Kinds.Length;
        var isFull = 2 * words.Count > cells.RowCount;
        if (isFull && Vocabulary.IsTimeHeading(cells.Heading(column)))
        {
            return new(ColumnRole.Time, "it is named like a time, and holds text", IsGuess: false);
        }

        if (isFull && (column == 0 || 2 * distinct > words.Count || Vocabulary.SiteHeading().IsMatch(cells.Heading(column))))
        {
            return new(ColumnRole.Label, "it holds names", IsGuess: column > 0);
        }

        return words.Kinds.All(word => word.Length <= LongestFlag)
            ? new(ColumnRole.Flag, "it holds short codes")
            : new(ColumnRole.Note, "it holds text");
    }

    private Words WordsOf(int column)
    {
        var groups = cells.GroupsOf(column);
        var texts = cells.DistinctTexts(column);
        bool IsWord(int group) => texts[group].Length > 0 && double.IsNaN(cells.Numbers[groups.FirstRows[group], column]);
        var worded = Lists.Where(groups.Count, IsWord);
        return new Words(groups.Sizes().Pick(worded).Sum(), texts.Pick(worded));
    }

    /// <summary>How many cells of a column hold a word, and the different words.</summary>
    private sealed record Words(int Count, string[] Kinds);
}
