namespace Acuity.Formats;

/// <summary>Tells whether a table writes its numbers with a decimal point or a decimal comma.</summary>
internal static class DecimalMark
{
    // This many cells that can be read in one style only settle which it is.
    private const int EnoughEvidence = 200;

    /// <summary>
    /// The style that the options state, or that most cells are written in. Null where every comma could as well separate thousands.
    /// </summary>
    public static NumberStyle? Detect(Func<RowCursor> open, TableOptions options)
    {
        if (options.DecimalComma is { } isComma)
        {
            return isComma ? NumberStyle.Comma : NumberStyle.Point;
        }

        var points = 0;
        var commas = 0;
        var eitherWithPoint = false;
        var eitherWithComma = false;
        foreach (var cell in CellsWithMarks(open).TakeWhile(_ => points + commas < EnoughEvidence))
        {
            var fitsPoint = NumberStyle.Point.IsNumber(cell);
            var fitsComma = NumberStyle.Comma.IsNumber(cell);
            points += fitsPoint && !fitsComma ? 1 : 0;
            commas += fitsComma && !fitsPoint ? 1 : 0;
            eitherWithPoint |= fitsPoint && fitsComma && cell.Contains('.', StringComparison.Ordinal);
            eitherWithComma |= fitsPoint && fitsComma && cell.Contains(',', StringComparison.Ordinal);
        }

        if (commas > points)
        {
            return NumberStyle.Comma;
        }

        return points > 0 || eitherWithPoint || !eitherWithComma ? NumberStyle.Point : null;
    }

    private static IEnumerable<string> CellsWithMarks(Func<RowCursor> open)
    {
        using var cursor = open();
        while (cursor.MoveNext())
        {
            for (var column = 0; column < cursor.CellCount && !cursor.IsComment; column++)
            {
                if (cursor[column].ContainsAny('.', ',') && !cursor[column].Contains(':'))
                {
                    var cell = cursor[column].ToString();
                    yield return Units.Split(cell)?.Number ?? cell;
                }
            }
        }
    }
}
