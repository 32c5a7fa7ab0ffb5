namespace Acuity.Formats;

/// <summary>Tells a header of numeric names, such as station codes or pandas' 0, 1, 2, from a first row of data.</summary>
internal sealed class NumericHeader(Grid grid, TableKind kind)
{
    // Fewer rows than this do not show what a column's values are like.
    private const int LeastRowsToCompare = 6;

    // A value this many ranges away from its column is no reading of it.
    private const double FarRanges = 10;

    // Below this chance, a row of whole numbers among fractions is no accident.
    private const double LeastChance = 1e-4;

    public bool Recognize(Row first, Row[] below, bool[] isText, bool? stated)
    {
        below = Array.FindAll(below, row => !row.IsComment);
        if (stated is not null || below.Length == 0)
        {
            return stated ?? false;
        }

        var hasCorner = first[0].Length == 0 || isText[0];
        var columns = Enumerable.Range(0, first.FilledWidth)
            .Where(column => column >= isText.Length || !isText[column])
            .Skip(hasCorner && !isText[0] ? 1 : 0)
            .ToArray();
        var names = Array.ConvertAll(columns, column => first[column]);
        if (names.Length == 0 || !names.All(Vocabulary.IsWholeNumber) || names.Distinct().Count() < names.Length)
        {
            return false;
        }

        return hasCorner
            ? IsCornerAHeading(first[0], below, isText[0]) || (kind == TableKind.Readings && TimeNumbers.AreTimes(names))
            : StandsApart(first, below, columns);
    }

    private static bool IsCornerAHeading(string corner, Row[] below, bool isOverText) =>
        Vocabulary.IsTimeHeading(corner)
        || (Vocabulary.IsIndexHeading(corner) && (isOverText || below.All(row => Vocabulary.IsWholeNumber(row[0]))));

    private bool StandsApart(Row first, Row[] below, int[] columns)
    {
        var values = below.SelectMany(row => columns.Select(column => row[column])).Where(grid.Numbers.IsNumber).ToArray();
        var whole = values.Count(cell => Vocabulary.IsWholeNumber(cell.TrimStart('-')));
        var countsFromZero = columns.Select((column, k) => first[column] == k.ToString(CultureInfo.InvariantCulture)).All(same => same);
        var canCompare = kind != TableKind.Matrix && below.Length >= LeastRowsToCompare;
        if ((first.IsQuoted && !below[^1].IsQuoted) || (countsFromZero && whole == 0 && (columns.Length > 2 || canCompare)))
        {
            return true;
        }

        if (!canCompare)
        {
            return false;
        }

        var outside = columns.Count(column => IsFarOutside(first[column], below.Select(row => row[column])));
        var chanceOfWholeRow = Math.Pow((whole + 1.0) / (values.Length + 1), columns.Length);
        Require.That(
            outside == columns.Length || (2 * outside <= columns.Length && chanceOfWholeRow > LeastChance),
            grid.Place(first),
            $"these whole numbers could be names or data. Settle it with `header: yes` or `header: no`");
        return outside == columns.Length;
    }

    private bool IsFarOutside(string cell, IEnumerable<string> column)
    {
        double Value(string text) => grid.Numbers.TryParse(text, out var number) ? number : double.NaN;
        var values = column.Select(Value).Where(double.IsFinite).ToArray();
        return values.Length == 0 || Math.Abs(Value(cell) - values.Average()) > FarRanges * (values.Max() - values.Min());
    }
}
