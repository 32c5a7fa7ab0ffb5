namespace Acuity.Formats;

/// <summary>Tells the rows among the data that are none, such as comments, notes and totals, and says which it has found.</summary>
internal sealed class Asides(Grid grid, Layout layout, TableKind kind)
{
    // A first cell with more letters than this is prose, and no code for a gap.
    private const int MostLettersOfACode = 3;

    private readonly List<(Row Row, string What)> found = [.. layout.Skipped.Select(row => (row, "lying above the data"))];
    private readonly bool mayHaveSummary = kind != TableKind.Matrix || layout.LabelColumn < 0 || layout.LabelsAreTimes;

    // What stands above the first header may stand above the later ones too.
    private readonly HashSet<string> titleKeys = kind == TableKind.Readings && layout is { LabelColumn: 0, LabelsAreTimes: true }
        ? [.. layout.Titles.Concat(layout.UnitRows).Select(row => FactsAbove.Key(row[0])).Where(StartsWithLetter)]
        : [];

    public IEnumerable<string> Warnings() => found.GroupBy(aside => aside.What, aside => Invariant($"{aside.Row.Line}"))
        .Select(alike => $"{grid.Path}, {grid.RowWord} {Wording.List(alike)}: left out as {alike.Key}.");

    /// <summary>A quick test that nearly all rows of data fail.</summary>
    public bool MayBeLabelled(RowCursor cursor) => IsSummaryLabel(cursor[0])
        || (layout.LabelColumn > 0 && IsSummaryLabel(cursor[layout.LabelColumn]))
        || (titleKeys.Count > 0 && cursor[0] is [not (>= '0' and <= '9'), ..]);

    /// <summary>Notes a row and gives true if it is no data. The width is the number of cells in the data rows around it.</summary>
    public bool Take(Row row, int width)
    {
        string? what;
        if (row.IsComment)
        {
            var looksLikeData = row.Cells.Length >= width && Array.Exists(row.Cells, grid.Numbers.IsNumber);
            what = looksLikeData ? "commented out" : null;
        }
        else
        {
            var isSummary = IsSummaryLabel(row[0]) || IsSummaryLabel(row[Math.Max(0, layout.LabelColumn)]);
            what = isSummary ? "a summary row" : IsNote(row, width) || IsTitle(row) ? "a note" : null;
        }

        if (what is not null)
        {
            found.Add((row, what));
        }

        return row.IsComment || what is not null;
    }

    /// <summary>Notes that turn out to stand above a header are its titles, and are not left out.</summary>
    public void Forget(List<Row> titles) => found.RemoveAll(aside => aside.What == "a note" && titles.Contains(aside.Row));

    private static bool StartsWithLetter(string text) => text.Length > 0 && char.IsLetter(text[0]);

    private bool IsSummaryLabel(ReadOnlySpan<char> label) => mayHaveSummary
        && !label.IsEmpty
        && !char.IsAsciiDigit(label[0])
        && !char.IsAsciiDigit(label[^1])
        && Vocabulary.SummaryLabel().IsMatch(label);

    private bool IsTitle(Row row) => titleKeys.Count > 0
        && !TimeText.IsTime(row[0])
        && (titleKeys.Contains(FactsAbove.Key(row[0])) || (row.Cells.Length == 1 && layout.Width > 1 && StartsWithLetter(row[0])));

    private bool IsNote(Row row, int width)
    {
        var first = row[0];
        var isProse = (first.Count(char.IsLetter) > MostLettersOfACode || Vocabulary.EndMark().IsMatch(first))
            && !grid.Gaps.IsGap(first)
            && !grid.Numbers.IsNumber(first)
            && !Vocabulary.Date().IsMatch(first);
        if (!isProse || width == 1 || Array.Exists(row.Cells, grid.Numbers.IsNumber))
        {
            return false;
        }

        var label = row[Math.Max(0, layout.LabelColumn)];
        var isTimeWithoutReadings = layout.LabelsAreTimes && kind == TableKind.Readings && Vocabulary.HasDigit(label);
        return row.Cells.Length != width || (row.FilledWidth == 1 && !isTimeWithoutReadings);
    }
}
