namespace Acuity.Formats;

/// <summary>Reads the data rows of a grid into cells, and says which rows it passes over.</summary>
internal sealed class CellReader
{
    // A whole number with more digits than this is a code, which a double would round.
    private const int MostExactDigits = 15;

    // A first cell with more letters than this is prose, and no code for a gap.
    private const int MostLettersOfACode = 3;

    private readonly Grid grid;
    private readonly Layout layout;
    private readonly TableKind kind;
    private readonly TableOptions options;
    private readonly List<int> lines = [];
    private readonly List<(Row Row, string What)> asides = [];
    private readonly Dictionary<int, string?[]> texts = [];
    private readonly Dictionary<int, int> undeclaredGaps = [];

    // Each distinct word is understood once, and kept once.
    private readonly Dictionary<string, Word> words = [];
    private readonly Dense numbers;

    private CellReader(Grid grid, TableKind kind, TableOptions options)
    {
        this.grid = grid;
        this.kind = kind;
        this.options = options;
        layout = new Layout(grid, kind, options);
        numbers = new Dense((int)Math.Min(grid.MostRows, Limits.Cells / layout.Width), layout.Width);
    }

    public static Cells Read(Grid grid, TableKind kind, TableOptions options) => new CellReader(grid, kind, options).Read();

    private static bool IsCode(string cell) =>
        ((cell.Length > 1 && cell[0] == '0') || cell.Length > MostExactDigits) && Vocabulary.IsWholeNumber(cell);

    private Cells Read()
    {
        asides.AddRange(layout.Skipped.Select(row => (row, "lying above the data")));
        foreach (var row in grid.Rows.Where(row => row.Line >= layout.FirstLine && !IsAside(row)))
        {
            Require.Cells(lines.Count + 1, layout.Width, grid.Path);
            Parse(row);
            lines.Add(row.Line);
        }

        Require.That(lines.Count > 0, grid.Path, $"holds no numbers");
        return new Cells(grid.Path, numbers.RowRange(0, lines.Count))
        {
            Headings = layout.Headings,
            Lines = lines,
            EmptyLines = options.AreNewReadings ? [.. grid.EmptyRows.Where(IsRowOfGaps).Select(row => row.Line)] : [],
            RowWord = grid.RowWord,
            Texts = texts,
            UndeclaredGaps = undeclaredGaps,
            Warnings = [.. grid.Warnings, .. asides.GroupBy(aside => aside.What, aside => aside.Row).Select(DescribeAsides)],
        };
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
            what = IsSummary(row) ? "a summary row" : IsNote(row) ? "a note" : null;
        }

        if (what is not null)
        {
            asides.Add((row, what));
        }

        return row.IsComment || what is not null;
    }

    private bool IsSummary(Row row)
    {
        var mayHaveSummary = kind != TableKind.Matrix || layout.LabelColumn < 0 || layout.LabelsAreTimes;
        var label = row[Math.Max(0, layout.LabelColumn)];
        return mayHaveSummary && (Vocabulary.SummaryLabel().IsMatch(label) || Vocabulary.SummaryLabel().IsMatch(row[0]));
    }

    private bool IsNote(Row row)
    {
        var first = row[0];
        var isProse = first.Count(char.IsLetter) > MostLettersOfACode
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

    private void Parse(Row row)
    {
        if (row.Cells.Length < layout.Width || row.FilledWidth > layout.Width)
        {
            var count = Math.Min(row.Cells.Length, Math.Max(row.FilledWidth, layout.Width));
            throw new InputException(grid.Place(row), Invariant($"has {count} cells, but the other rows have {layout.Width}"));
        }

        for (var column = 0; column < layout.Width; column++)
        {
            numbers[lines.Count, column] = Parse(row, column);
        }
    }

    private double Parse(Row row, int column)
    {
        var cell = row.Cells[column];
        var word = cell.Length > 0 && char.IsAsciiDigit(cell[0]) ? null : words.GetValueOrDefault(cell);
        if (word is null && grid.Numbers.TryParse(cell, out var value))
        {
            // The first column may be labels, which go by what the user sees.
            var shown = column == 0 ? row.Shown(column) : cell;
            if (IsCode(shown))
            {
                Keep(shown, column);
            }

            return grid.Gaps.IsDeclared(cell) ? double.NaN : value;
        }

        word ??= Understand(cell);
        if (!word.IsGap)
        {
            Keep(word.Text, column);
        }
        else if (!word.IsDeclared)
        {
            undeclaredGaps.TryAdd(column, lines.Count);
        }

        return double.NaN;
    }

    private Word Understand(string cell)
    {
        if (!words.TryGetValue(cell, out var word))
        {
            word = new Word(cell, grid.Gaps.IsGap(cell), grid.Gaps.IsDeclared(cell));
            words[cell] = word;
        }

        return word;
    }

    private void Keep(string text, int column)
    {
        if (!texts.TryGetValue(column, out var ofColumn))
        {
            ofColumn = new string?[numbers.Rows];
            texts[column] = ofColumn;
        }

        ofColumn[lines.Count] = text;
    }

    private sealed record Word(string Text, bool IsGap, bool IsDeclared);
}
