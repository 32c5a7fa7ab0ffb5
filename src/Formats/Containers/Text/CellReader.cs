using System.Runtime.CompilerServices;

namespace Acuity.Formats;

/// <summary>Reads the data rows of a grid into cells, and says which rows it passes over.</summary>
internal sealed class CellReader
{
    // A first cell with more letters than this is prose, and no code for a gap.
    private const int MostLettersOfACode = 3;

    private readonly Grid grid;
    private readonly Layout layout;
    private readonly TableKind kind;
    private readonly TableOptions options;
    private readonly CellParser parser;
    private readonly List<int> lines;
    private readonly List<Row> emptyRows = [];
    private readonly List<(Row Row, string What)> asides = [];
    private readonly string? firstHeading;
    private readonly bool mayHaveSummary;
    private readonly int[] sources;

    private CellReader(Grid grid, TableKind kind, TableOptions options)
    {
        this.grid = grid;
        this.kind = kind;
        this.options = options;
        layout = new Layout(grid, kind, options);
        parser = new CellParser(grid, (int)Math.Min(grid.MostRows, Limits.Cells / layout.Width), layout.Width);
        lines = new List<int>(parser.Numbers.Rows);
        firstHeading = layout.Header?[0];
        mayHaveSummary = kind != TableKind.Matrix || layout.LabelColumn < 0 || layout.LabelsAreTimes;
        sources = Lists.Indices(layout.Width);
    }

    public static Cells Read(Grid grid, TableKind kind, TableOptions options) => new CellReader(grid, kind, options).Read();

    private Cells Read()
    {
        asides.AddRange(layout.Skipped.Select(row => (row, "lying above the data")));
        ReadRows();
        Require.That(lines.Count > 0, grid.Path, $"holds no numbers");
        return new Cells(grid.Path, parser.Numbers.RowRange(0, lines.Count))
        {
            Headings = layout.Headings,
            Lines = lines,
            EmptyLines = [.. emptyRows.Where(IsRowOfGaps).Select(row => row.Line)],
            RowWord = grid.RowWord,
            Texts = parser.Texts,
            UndeclaredGaps = parser.UndeclaredGaps,
            DeclaredWords = parser.DeclaredWords,
            Warnings = [.. grid.Warnings, .. asides.GroupBy(aside => aside.What, aside => aside.Row).Select(DescribeAsides)],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows()
    {
        using var cursor = grid.Open();
        while (cursor.MoveNext())
        {
            var filled = cursor.FilledWidth();
            if (filled == 0 && options.AreNewReadings && !cursor.IsComment)
            {
                emptyRows.Add(cursor.ToRow());
            }

            if (filled == 0 || cursor.Line < layout.FirstLine || !(IsPlainlyData(cursor, filled) || IsData(cursor.ToRow())))
            {
                continue;
            }

            if (lines.Count == parser.Numbers.Rows)
            {
                Require.Cells(lines.Count + 1, layout.Width, grid.Path);
            }

            parser.Parse(cursor, sources, lines.Count);
            lines.Add(cursor.Line);
        }
    }

    /// <summary>Spares nearly every row the copying that a closer look takes.</summary>
    private bool IsPlainlyData(RowCursor cursor, int filled)
    {
        var width = sources.Length;
        if (cursor.IsComment || cursor.CellCount < width || filled > width || (firstHeading is not null && cursor[0].SequenceEqual(firstHeading)))
        {
            return false;
        }

        var isNoNote = (cursor.CellCount == width && filled > 1) || grid.Numbers.TryParsePlain(cursor[filled - 1], out _);
        return isNoNote && !IsSummaryLabel(cursor[0]) && !(layout.LabelColumn > 0 && IsSummaryLabel(cursor[layout.LabelColumn]));
    }

    private bool IsData(Row row)
    {
        if (IsAside(row))
        {
            return false;
        }

        if (row.Cells.Length < layout.Width || row.FilledWidth > layout.Width)
        {
            var count = Math.Min(row.Cells.Length, Math.Max(row.FilledWidth, layout.Width));
            throw new InputException(grid.Place(row), Invariant($"has {count} cells, but the other rows have {layout.Width}"));
        }

        return true;
    }

    /// <summary>A blank line is only spacing, unless the table has one column, where nothing else can stand for a gap.</summary>
    private bool IsRowOfGaps(Row empty)
    {
        var hasCells = empty.Cells.Length > 1 || empty.IsQuoted;
        var isAmongTheData = empty.Line > (layout.Header?.Line ?? lines[0]) && empty.Line < lines[^1];
        return hasCells ? empty.Line > (layout.Header?.Line ?? 0) : layout.Width == 1 && isAmongTheData;
    }

    private string DescribeAsides(IGrouping<string, Row> alike) =>
        $"{grid.Path}, {grid.RowWord} {Wording.List(alike.Select(row => Invariant($"{row.Line}")))}: left out as {alike.Key}.";

    /// <summary>A comment, a repeated header, a note or a row of totals.</summary>
    private bool IsAside(Row row)
    {
        var repeatsHeader = layout.Header is { } header
            && row.Cells.AsSpan().SequenceEqual(header.Cells)
            && !header.Cells.All(grid.Numbers.IsNumber);
        if (repeatsHeader)
        {
            return true;
        }

        string? what;
        if (row.IsComment)
        {
            var looksLikeData = row.Cells.Length >= layout.Width && Array.Exists(row.Cells, grid.Numbers.IsNumber);
            what = looksLikeData ? "commented out" : null;
        }
        else
        {
            var isSummary = IsSummaryLabel(row[0]) || IsSummaryLabel(row[Math.Max(0, layout.LabelColumn)]);
            what = isSummary ? "a summary row" : IsNote(row) ? "a note" : null;
        }

        if (what is not null)
        {
            asides.Add((row, what));
        }

        return row.IsComment || what is not null;
    }

    private bool IsSummaryLabel(ReadOnlySpan<char> label) =>
        mayHaveSummary && !label.IsEmpty && !char.IsAsciiDigit(label[0]) && !char.IsAsciiDigit(label[^1]) && Vocabulary.SummaryLabel().IsMatch(label);

    private bool IsNote(Row row)
    {
        var first = row[0];
        var isProse = (first.Count(char.IsLetter) > MostLettersOfACode || Vocabulary.EndMark().IsMatch(first))
            && !grid.Gaps.IsGap(first)
            && !grid.Numbers.IsNumber(first)
            && !Vocabulary.Date().IsMatch(first);
        if (!isProse || layout.Width == 1 || Array.Exists(row.Cells, grid.Numbers.IsNumber))
        {
            return false;
        }

        var label = row[Math.Max(0, layout.LabelColumn)];
        var isTimeWithoutReadings = layout.LabelsAreTimes && kind == TableKind.Readings && Vocabulary.HasDigit(label);
        return row.Cells.Length != layout.Width || (row.FilledWidth == 1 && !isTimeWithoutReadings);
    }
}
