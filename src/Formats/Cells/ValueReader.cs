namespace Acuity.Formats;

/// <summary>Takes a column's cells as values, and refuses any cell that it would have to guess at.</summary>
internal sealed class ValueReader(Cells cells, TableKind kind, TableOptions options)
{
    private readonly double[] codes = kind == TableKind.Matrix ? [] : [.. options.Missing];
    private readonly bool isNaNDeclared = new GapCodes(options.MissingText).IsDeclared("NaN");

    /// <summary>Turns the declared codes of a column into NaN, in place, and checks the rest.</summary>
    public void Clean(int column)
    {
        RefuseWords(column);
        RefuseGaps(column);
        var values = cells.Numbers.Column(column);
        if (kind == TableKind.Matrix || (codes.Length == 0 && !HasHugeValues(cells.TallyOf(column))))
        {
            return;
        }

        for (var row = 0; row < values.Length; row++)
        {
            if (codes.Length > 0 && IsCode(values[row]))
            {
                cells.MakeGap(row, column);
            }
            else if (Math.Abs(values[row]) > Limits.Magnitude)
            {
                var fault = Require.Unusable(values[row], cells.Place(row, column));
                throw new InputException(fault.Place, $"{fault.Cause}. If it stands for a gap, say `missing: {cells.Text(row, column)}`");
            }
        }
    }

    private static bool HasHugeValues(Tally tally) => tally.Lowest < -Limits.Magnitude || tally.Highest > Limits.Magnitude;

    /// <summary>A code in a float32 file is only the nearest float to what the user types.</summary>
    private bool IsCode(double value)
    {
        foreach (var code in codes)
        {
            if (value == code || value == (float)code
                || (double.IsFinite((float)code) && (float)value == (float)code && !double.IsInteger(code)))
            {
                return true;
            }
        }

        return false;
    }

    private void RefuseWords(int column)
    {
        foreach (var row in cells.RowsWithWords(column))
        {
            var text = cells.Text(row, column);
            var advice = kind switch
            {
                _ when NumberStyle.IsNumberInAnyStyle(text) => " with the decimal mark of the other cells (see `decimal`)",
                TableKind.Readings => $". If it stands for a gap, say `missing: {Wording.Quote(text)}`. `drop` leaves the column out",
                TableKind.Ensemble => $". To drop the members that have it, say `missing: {Wording.Quote(text)}`",
                _ => "",
            };
            throw new InputException(cells.Place(row, column), $"{Wording.Quote(text)} is not a number{advice}");
        }
    }

    private void RefuseGaps(int column)
    {
        if (kind == TableKind.Readings)
        {
            return;
        }

        var row = -1;
        if (kind == TableKind.Ensemble && cells.UndeclaredGaps is not null)
        {
            row = cells.UndeclaredGaps.GetValueOrDefault(column, -1);
        }
        else if (kind == TableKind.Matrix || !isNaNDeclared)
        {
            row = cells.Numbers.Column(column).IndexOf(double.NaN);
        }

        if (row >= 0)
        {
            var advice = kind == TableKind.Ensemble
                ? ". To drop such members, name the gap as it is written, as in `missing: NaN` or `missing: ''`"
                : "";
            throw new InputException(
                cells.Place(row, column), $"is empty or NaN, but a number is needed. Only readings may have gaps{advice}");
        }
    }
}
