namespace Acuity.Formats;

/// <summary>Tells a header of all-digit names, such as station codes or pandas' 0, 1, 2, from a first row of data.</summary>
internal sealed class NumericHeader(Grid grid, TableKind kind)
{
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

        if (hasCorner)
        {
            return Vocabulary.TimeHeading().IsMatch(first[0])
                || (Vocabulary.IndexHeading().IsMatch(first[0]) && (isText[0] || below.All(row => Vocabulary.IsWholeNumber(row[0]))));
        }

        var values = below.SelectMany(row => columns.Select(column => row[column])).Where(grid.Numbers.IsNumber).ToArray();
        var whole = values.Count(cell => Vocabulary.IsWholeNumber(cell.TrimStart('-')));
        var counts = names.Select((name, k) => name == k.ToString(CultureInfo.InvariantCulture)).All(match => match);
        if ((first.IsQuoted && !below[^1].IsQuoted)
            || (counts && whole == 0 && (names.Length > 2 || (kind != TableKind.Matrix && below.Length > 5))))
        {
            return true;
        }

        if (kind == TableKind.Matrix || below.Length < 6)
        {
            return false;
        }

        var outside = columns.Count(column => IsFarOutside(first[column], below.Select(row => row[column])));
        Require.That(
            outside == columns.Length
                || (2 * outside <= columns.Length && Math.Pow((whole + 1.0) / (values.Length + 1), names.Length) > 1e-4),
            grid.Place(first),
            $"these whole numbers could be names or data. Settle it with --header yes or --header no");
        return outside == columns.Length;
    }

    private bool IsFarOutside(string cell, IEnumerable<string> column)
    {
        double Value(string text) => grid.Numbers.TryParse(text, out var number) ? number : double.NaN;
        var values = column.Select(Value).Where(double.IsFinite).ToArray();
        return values.Length == 0 || Math.Abs(Value(cell) - values.Average()) > 10 * (values.Max() - values.Min());
    }
}
