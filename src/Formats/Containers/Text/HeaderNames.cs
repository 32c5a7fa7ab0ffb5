namespace Acuity.Formats;

/// <summary>Gives each column its heading, from a header of one row or two.</summary>
/// <param name="grid">The file.</param>
/// <param name="typical">Rows from well inside the data.</param>
/// <param name="isText">Whether each column of those rows holds text.</param>
internal sealed class HeaderNames(Grid grid, Row[] typical, bool[] isText)
{
    /// <param name="header">The row that names the columns best.</param>
    /// <param name="above">All rows above the data.</param>
    public string[] Read(Row header, Row[] above)
    {
        var width = Math.Max(header.FilledWidth, typical.Max(row => row.FilledWidth));
        var shift = Shift(header, width);
        var names = Names(header, shift, width);
        if (AreDistinct(names))
        {
            return names;
        }

        // pandas and spreadsheets put a site over several quantities, and write it once.
        var index = Array.IndexOf(above, header);
        foreach (var upper in new[] { index - 1, index }.Where(row => row >= 0 && row + 1 < above.Length))
        {
            var joined = Join(Names(above[upper], shift, width), Names(above[upper + 1], shift, width));
            var holdsNumbers = above[upper + 1] != header && Array.Exists(above[upper + 1].Cells, grid.Numbers.IsNumber);
            if (!holdsNumbers && above[upper].FilledWidth > 1 && AreDistinct(joined))
            {
                return joined;
            }
        }

        return names;
    }

    /// <summary>An error value is no name.</summary>
    private static string[] Names(Row row, int shift, int width) =>
    [
        .. Enumerable.Range(0, width)
            .Select(column => column < shift ? "" : row.Shown(column - shift))
            .Select(name => GapCodes.IsError(name) ? "" : name),
    ];

    private string[] Join(string[] upper, string[] lower)
    {
        var joined = new string[upper.Length];
        var group = "";
        for (var column = 0; column < joined.Length; column++)
        {
            if (upper[column].Length > 0)
            {
                group = upper[column];
            }

            joined[column] = lower[column].Length == 0 ? upper[column] : $"{group} {lower[column]}".Trim();
            if (!HoldsValues(column))
            {
                group = "";
            }
        }

        return joined;
    }

    private bool HoldsValues(int column) => column < isText.Length && !isText[column] && typical.Any(row => row[column].Length > 0);

    /// <summary>The first column may be an index, which needs no name.</summary>
    private bool AreDistinct(string[] names)
    {
        var ofValues = names.Where((name, column) => HoldsValues(column) && (column > 0 || name.Length > 0)).ToArray();
        return ofValues.All(name => name.Length > 0) && ofValues.Distinct().Count() == ofValues.Length;
    }

    /// <summary>R writes no heading over its row names, and a time split at a space has one heading for two cells.</summary>
    private int Shift(Row header, int width)
    {
        var missing = header.Cells.Length < isText.Length ? width - header.FilledWidth : 0;
        if (missing == 0)
        {
            return 0;
        }

        var nextIsText = missing < isText.Length && isText[missing];
        var skipsLabels = isText.Take(missing).All(text => text) && (nextIsText || !Vocabulary.IsTimeHeading(header[0]));
        var skipsRowNumbers = missing == 1
            && typical.All(row => Vocabulary.IsWholeNumber(row[0]))
            && typical.DistinctBy(row => row[0]).Count() == typical.Length;
        Require.That(
            skipsLabels
                || skipsRowNumbers, grid.Place(header), $"the header has {header.FilledWidth} names, but the rows have {width} cells");
        return missing;
    }
}
