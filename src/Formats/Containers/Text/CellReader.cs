namespace Acuity.Formats;

/// <summary>Reads the data rows of a grid into cells, each row under the header that it stands under.</summary>
internal sealed class CellReader
{
    private readonly Grid grid;
    private readonly Layout layout;
    private readonly Headers headers;
    private readonly TableOptions options;
    private readonly Asides asides;
    private readonly int pageRows;

    // The rows that were no data, since the last that was.
    private readonly List<Row> titles = [];

    // Of the current page.
    private CellParser parser;
    private LineNumbers lines = [];
    private List<Row> emptyRows = [];
    private List<Section> sections;

    // Of the current header: which cell belongs in each column, how many cells a row has, and how many rows of units may yet follow.
    private int[] sources;
    private int width;
    private int unitRowsLeft;

    private CellReader(Grid grid, Layout layout, Headers headers, TableKind kind, TableOptions options, int pageRows = int.MaxValue)
    {
        this.pageRows = pageRows;
        this.grid = grid;
        this.layout = layout;
        this.headers = headers;
        this.options = options;
        var mostRows = (int)Math.Min(Math.Min(layout.MostRows, pageRows), Limits.Cells / headers.Width);
        parser = new CellParser(grid.Numbers, grid.Gaps, new Dense(mostRows, headers.Width));
        asides = new Asides(layout.Grid, layout, kind);
        var facts = kind == TableKind.Readings ? FactsAbove.Read(layout.Titles, grid.Numbers) : new();
        sections = [new(0, facts with { Name = facts.Name ?? FactsAbove.Read(layout.UnitRows, grid.Numbers).Name })];
        width = layout.Width;
        sources = Lists.Of(headers.Width, column => column < width ? column : int.MaxValue);
    }

    public static Cells Read(Grid grid, TableKind kind, TableOptions options)
    {
        var layout = new Layout(grid, kind, options);
        var headers = new Headers(layout, grid.Numbers, kind);
        if (new CellReader(grid, layout, headers, kind, options).Read() is { } cells)
        {
            return cells;
        }

        // A later header has named a new column. All are collected, and the rows are read again.
        foreach (var header in grid.Rows.Where(row => row.Line >= layout.FirstLine && headers.IsHeader(row)))
        {
            headers.Sources(header);
            Require.Cells(grid.MostRows, headers.Width, grid.Path);
        }

        return new CellReader(grid, layout, headers, kind, options).Read()!;
    }

    /// <summary>The same in pages of so many rows, of which only one is held at a time. All are under the layout of the first.</summary>
    public static IEnumerable<Cells> Pages(Grid grid, TableOptions options, int pageRows)
    {
        var layout = new Layout(grid, TableKind.Readings, options);
        var headers = new Headers(layout, grid.Numbers, TableKind.Readings);
        var reader = new CellReader(grid, layout, headers, TableKind.Readings, options, pageRows);
        using var cursor = grid.Open();
        for (var hasRow = cursor.MoveNext(); hasRow; reader.TurnThePage())
        {
            hasRow = reader.ReadRows(cursor);
            Require.That(
                reader.HasRoomForEachColumn,
                Invariant($"{grid.Path}, {grid.RowWord} {cursor.Line}"),
                $"follows a header that names a new column, but a long record must have all its columns in the first");
            yield return reader.ToCells(isLast: !hasRow);
        }
    }

    private bool HasRoomForEachColumn => sources.Length == parser.Numbers.Columns;

    private Cells? Read()
    {
        using var cursor = grid.Open();
        if (cursor.MoveNext())
        {
            ReadRows(cursor);
        }

        return HasRoomForEachColumn ? ToCells(isLast: true) : null;
    }

    private void TurnThePage()
    {
        parser = new CellParser(grid.Numbers, grid.Gaps, parser.Numbers);
        lines = [];
        emptyRows = [];
        sections = [new(0, sections[^1].Facts)];
    }

    private Cells ToCells(bool isLast)
    {
        Require.That(lines.Count > 0, grid.Path, $"holds no numbers");
        var cells = new Cells(grid.Path, parser.Numbers.RowRange(0, lines.Count))
        {
            Headings = headers.Headings,
            Lines = lines,
            EmptyLines = [.. emptyRows.Where(row => IsRowOfGaps(row, isLast)).Select(row => row.Line)],
            RowWord = grid.RowWord,
            Texts = parser.Texts,
            UndeclaredGaps = parser.UndeclaredGaps,
            DeclaredWords = parser.DeclaredWords,
            Sections = sections,
            Coordinates = FactsAbove.Places(layout.Titles, grid.Numbers, headers.Width),
            Remarks = new() { Warnings = [.. grid.Warnings, .. isLast ? asides.Warnings() : []] },
        };
        if (sections.Count > 1)
        {
            cells.Remarks.Notes.Add(Invariant($"{grid.Path}: has {sections.Count:N0} blocks of rows, whose columns are matched by name."));
        }

        if (layout.SideNotesFrom is { } end)
        {
            cells.Remarks.Warnings.Add(Invariant($"{grid.Path}: left out the remarks beside the table, after column {end + 1}."));
        }

        CellUnits.Read(cells, grid.Numbers);

        // A later block may have units of its own, which are passed over.
        if (sections.Count == 1)
        {
            Array.ForEach(layout.UnitRows, row => CellUnits.ReadRow(cells, row));
        }

        return cells;
    }

    /// <summary>
    /// Reads from the cursor's row on. True if it ends on a row of data that the page has no room for. It ends at once, with false, where
    /// a header names a column that there is no room for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadRows(RowCursor cursor)
    {
        do
        {
            var filled = cursor.FilledWidth();
            if (filled == 0 && options.AreNewReadings && !cursor.IsComment)
            {
                emptyRows.Add(cursor.ToRow());
            }

            if (filled == 0 || cursor.Line < layout.FirstLine || !(IsPlainlyData(cursor, filled) || IsData(cursor)))
            {
                continue;
            }

            if (lines.Count == pageRows)
            {
                return true;
            }

            if (lines.Count == parser.Numbers.Rows)
            {
                Require.Cells(lines.Count + 1, sources.Length, grid.Path);
            }

            if (titles.Count > 0)
            {
                StartSectionIfNamed();
            }

            parser.Parse(cursor, sources, lines.Count);
            lines.Add(cursor.Line);
            unitRowsLeft = 0;
        }
        while (cursor.MoveNext() && HasRoomForEachColumn);

        return false;
    }

    /// <summary>Spares nearly every row the copying that a closer look takes.</summary>
    private bool IsPlainlyData(RowCursor cursor, int filled)
    {
        if (cursor.IsComment || cursor.CellCount < width || filled > width || unitRowsLeft > 0 || headers.MayBeHeader(cursor))
        {
            return false;
        }

        var isNoNote = (cursor.CellCount == width && filled > 1) || grid.Numbers.TryParsePlain(cursor[filled - 1], out _);
        return isNoNote && !asides.MayBeLabelled(cursor);
    }

    private bool IsData(RowCursor cursor)
    {
        var row = layout.WithoutSideNotes(cursor.ToRow());
        if (headers.IsHeader(row))
        {
            StartSection(row);
            return false;
        }

        if (unitRowsLeft > 0 && !row.Cells.Any(cell => grid.Numbers.IsNumber(cell) || TimeText.IsTime(cell)))
        {
            unitRowsLeft--;
            return false;
        }

        if (asides.Take(row, width))
        {
            titles.Add(row);
            return false;
        }

        if (row.Cells.Length < width || row.FilledWidth > width)
        {
            var count = Math.Min(row.Cells.Length, Math.Max(row.FilledWidth, width));
            throw new InputException(grid.Place(row), Invariant($"has {count} cells, but the other rows have {width}"));
        }

        return true;
    }

    private void StartSection(Row header)
    {
        sources = headers.Sources(header);
        width = sources.Count(source => source != int.MaxValue);
        unitRowsLeft = layout.UnitRows.Count(row => FactsAbove.Read([row], grid.Numbers).Name is null);
        var hasOtherColumns = sources.Index().Any(source => (source.Item != int.MaxValue) != (source.Index < layout.Width));
        sections.Add(new Section(lines.Count, FactsAbove.Read(titles, grid.Numbers)) { HasOtherColumns = hasOtherColumns });
        asides.Forget(titles);
        titles.Clear();
    }

    /// <summary>A line that names another station starts a section, even without a header after it.</summary>
    private void StartSectionIfNamed()
    {
        if (sections[0].Facts.Name is not null && FactsAbove.Read(titles, grid.Numbers) is { Name: not null } facts)
        {
            sections.Add(new Section(lines.Count, facts));
            asides.Forget(titles);
        }

        titles.Clear();
    }

    /// <summary>A blank line is only spacing, unless the table has one column, where nothing else can stand for a gap.</summary>
    private bool IsRowOfGaps(Row empty, bool isLast)
    {
        var hasCells = empty.Cells.Length > 1 || empty.IsQuoted;
        var isAmongTheData = empty.Line > (layout.Header?.Line ?? layout.FirstLine) && (empty.Line < lines[^1] || !isLast);
        return hasCells ? empty.Line > (layout.Header?.Line ?? 0) : layout.Width == 1 && isAmongTheData;
    }
}
