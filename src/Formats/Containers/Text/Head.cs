namespace Acuity.Formats;

/// <summary>The first rows of a grid, from which its layout is judged.</summary>
internal static class Head
{
    // The head of a grid is this many rows, or fewer if they are very wide.
    private const int LeastRows = 12;
    private const int MostRows = 300;
    private const int MostCells = 500_000;

    /// <summary>The head ends before a second header of another width.</summary>
    public static Row[] Of(Grid grid)
    {
        var rows = FirstRows(grid.Rows, LeastRows, MostRows, MostCells);
        var headers = Lists.Where(rows.Length, k => !rows[k].IsComment && IsOverTimes(rows[k], grid.Numbers));
        bool IsSecond(int k) => rows[k][0] == rows[headers[0]][0]
            && rows[k].FilledWidth != rows[headers[0]].FilledWidth
            && rows[headers[0]..k].Any(row => !row.IsComment && Array.Exists(row.Cells, grid.Numbers.IsNumber));
        return rows[..headers.Skip(1).FirstOrDefault(IsSecond, rows.Length)];
    }

    /// <summary>Whether a row has no numbers, and names a time.</summary>
    public static bool IsOverTimes(Row row, NumberStyle numbers) => row.FilledWidth > 1
        && !Array.Exists(row.Cells, numbers.IsNumber)
        && row.Cells.Any(cell => Vocabulary.IsTimeHeading(cell) || Vocabulary.TimeWord().IsMatch(cell));

    /// <summary>Where a header goes on after an empty cell at the very place at which the last rows end; otherwise null.</summary>
    public static int? SideNotesFrom(Row[] head, NumberStyle numbers)
    {
        var width = head.Length > LeastRows ? head[^1].Cells.Length : 0;
        bool GoesOn(Row row) => row.FilledWidth > width && row[width].Length == 0 && row[width - 1].Length > 0 && IsOverTimes(row, numbers);
        return width > 1 && head[^LeastRows..].All(row => row.Cells.Length == width) && head.Any(GoesOn) ? width : null;
    }

    /// <summary>Whether the later rows have numbers with units in their cells.</summary>
    public static bool HasUnits(Row[] head)
    {
        bool IsMeasure(string cell) => cell is [.., not (>= '0' and <= '9')] && Units.Split(cell) is not null;

        // Before other cells, 10m may be the row's name.
        var later = head.Skip(Math.Max(1, head.Length / 2)).Where(row => !row.IsComment);
        return later.Take(LeastRows).Any(row => row.Cells.Skip(row.FilledWidth > 1 ? 1 : 0).Any(IsMeasure));
    }

    /// <summary>The first rows: at least the least, and then up to the most while their cells stay few enough.</summary>
    public static Row[] FirstRows(IEnumerable<Row> rows, int least, int most, int mostCells)
    {
        List<Row> taken = [];
        var cells = 0L;
        foreach (var row in rows.Take(most))
        {
            cells += row.Cells.Length;
            if (taken.Count >= least && cells > mostCells)
            {
                break;
            }

            taken.Add(row);
        }

        return [.. taken];
    }
}
