namespace Acuity.Formats;

/// <summary>Where a grid's header and its data are, judged from its first rows.</summary>
internal sealed class Layout
{
    // Labels count as times when this share of them look like one.
    private const double TimeShare = 0.6;

    private readonly Grid grid;
    private readonly Row[] head;

    // Rows from well inside the data, which show what each column holds.
    private readonly Row[] typical;
    private readonly bool[] isText;
    private readonly int filledWidth;
    private readonly TableKind kind;
    private readonly TableOptions options;

    public Layout(Grid plain, TableKind kind, TableOptions options)
    {
        this.kind = kind;
        this.options = options;
        var whole = Head.Of(plain);
        SideNotesFrom = Head.SideNotesFrom(whole, plain.Numbers);
        head = Array.ConvertAll(whole, WithoutSideNotes);
        grid = Head.HasUnits(head) ? plain with { Numbers = plain.Numbers.AllowingUnits() } : plain;
        typical = FindTypicalRows();
        filledWidth = typical.Max(row => row.FilledWidth);
        isText = [.. Enumerable.Range(0, typical[0].Cells.Length).Select(HoldsText)];
        LabelColumn = Array.IndexOf(isText, true);
        LabelsAreTimes = LabelColumn >= 0 && AreTimes(Array.ConvertAll(typical, row => row[LabelColumn]));

        var first = Enumerable.Range(0, head.Length).Skip(RowsOfFacts()).FirstOrDefault(IsData, Array.IndexOf(head, typical[0]));
        Header = FindHeader(head[..first]);
        if (Header is null && new NumericHeader(grid, kind).Recognize(head[first], head[(first + 1)..], isText, options.Header))
        {
            Header = head[first];
            first = FirstRowUnder(first);
        }

        // A history may open with times at which no station was read.
        while (first > 0 && (Header?.Line ?? 0) < head[first - 1].Line && IsAllGaps(head[first - 1]))
        {
            first--;
        }

        FirstLine = head[first].Line;
        MostRows = grid.MostRows - first;
        Titles = [.. head[..first].TakeWhile(row => row != Header)];
        UnitRows = [.. head[..first].Skip(Titles.Length + 1)];
        Skipped = Array.FindAll(head[..first], row => row != Header && !row.IsComment && ValueCells(row).Count(grid.Numbers.IsNumber) > 1);
        Headings = Header is null ? null : new HeaderNames(grid, typical, isText).Read(Header, head[..first]);
        Width = Headings?.Length
            ?? head[first..].Where(row => row.Cells.Length == isText.Length).Max(row => (int?)row.FilledWidth)
            ?? isText.Length;
    }

    public Row? Header { get; }

    /// <summary>The header's name over each column.</summary>
    public string[]? Headings { get; }

    /// <summary>The line on which the data starts.</summary>
    public int FirstLine { get; }

    /// <summary>No fewer than the rows of data, and mostly just as many, which spares a copy of the table.</summary>
    public int MostRows { get; }

    /// <summary>The number of cells in a row, without any trailing empty ones.</summary>
    public int Width { get; }

    /// <summary>Rows with numbers that lie above the data, such as the stations' heights.</summary>
    public Row[] Skipped { get; }

    /// <summary>Whether the labels hold digits, as times do, so that a label without any marks a row as something else.</summary>
    public bool LabelsAreTimes { get; }

    /// <summary>The first column of text, or −1.</summary>
    public int LabelColumn { get; }

    /// <summary>The grid, in which a number with its unit counts as a number if the data has such.</summary>
    public Grid Grid => grid;

    /// <summary>The empty column that sets remarks off from the table, where only the first rows reach it.</summary>
    public int? SideNotesFrom { get; }

    /// <summary>The rows above the header.</summary>
    public Row[] Titles { get; }

    /// <summary>The rows between the header and the data, such as one of units.</summary>
    public Row[] UnitRows { get; }

    public Row WithoutSideNotes(Row row) =>
        SideNotesFrom is { } end && row.Cells.Length > end && row[end].Length == 0 ? row with { Cells = row.Cells[..end] } : row;

    /// <summary>Rows with numbers that stand above the data's own header are a table of facts, and the data starts after them.</summary>
    private int RowsOfFacts()
    {
        bool IsDated(Row row) =>
            LabelColumn >= 0 && row.Cells.Length == isText.Length && (HasDate(row) || TimeText.IsTime(row[LabelColumn]));
        var sure = head.TakeWhile(row => row != typical[0] && !IsDated(row)).Count();
        bool IsOwnHeader(int k) => !head[k].IsComment && Head.IsOverTimes(head[k], grid.Numbers) && SpansTheData(head[k])
            && !ValueCells(head[k]).All(grid.Gaps.IsGap)
            && !head[..k].Any(earlier => earlier[0] == head[k][0] && Head.IsOverTimes(earlier, grid.Numbers));
        return kind == TableKind.Readings ? Enumerable.Range(0, sure).LastOrDefault(IsOwnHeader) : 0;
    }

    /// <summary>In a history any labels with digits are times, unless they repeat, as the names of sites do.</summary>
    private bool AreTimes(string[] labels)
    {
        bool MostAre(Func<string, bool> test) => labels.Count(test) >= TimeShare * labels.Length;
        if (kind != TableKind.Readings || options.Transpose)
        {
            return MostAre(Vocabulary.Date().IsMatch);
        }

        return MostAre(Vocabulary.HasDigit) && (2 * labels.Distinct().Count() > labels.Length || TimeText.IsTime(labels[^1]));
    }

    private Row[] FindTypicalRows()
    {
        var body = Array.FindAll(head, row => !row.IsComment && Array.Exists(row.Cells, grid.Numbers.IsNumber));
        Require.That(body.Length > 0, grid.Path, $"holds no numbers");
        body = body[(body.Length / 3)..];
        var width = body.CountBy(row => row.Cells.Length).MaxBy(group => (group.Value, group.Key)).Key;
        return Array.FindAll(body, row => row.Cells.Length == width);
    }

    /// <summary>Rows of words between a header and the data, such as units, are passed over.</summary>
    private int FirstRowUnder(int header)
    {
        Require.That(header + 1 < head.Length, grid.Path, $"has a header, but no numbers under it");
        var withNumbers = Array.FindIndex(head, header + 1, row => Array.Exists(row.Cells, grid.Numbers.IsNumber));
        return withNumbers < 0 ? header + 1 : withNumbers;
    }

    private bool HoldsText(int column)
    {
        var filled = typical.Select(row => row[column]).Where(cell => !grid.Gaps.IsGap(cell)).ToArray();
        var words = filled.Count(cell => !grid.Numbers.IsNumber(cell) && (column == 0 || !Vocabulary.SpoiltNumber().IsMatch(cell)));
        return 2 * words > filled.Length;
    }

    private IEnumerable<string> ValueCells(Row row) => row.Cells.Where((_, column) => column >= isText.Length || !isText[column]);

    private bool IsData(int index)
    {
        var row = head[index];
        if (row.IsComment || (IsCornerOfAHeader(row[0]) && FindHeader(head[..index]) is null or { IsComment: true }))
        {
            return false;
        }

        var label = LabelColumn < 0 ? null : row[LabelColumn];
        var isNamed = FindHeader(head[..index]) is { IsComment: false };
        var hasWordForTime = label is not null && LabelsAreTimes && !Vocabulary.HasDigit(label) && (label.Length > 0 || index == 0);
        if (hasWordForTime && !(isNamed && grid.Gaps.IsGap(label!)))
        {
            return false;
        }

        // A row with one spoilt cell is still data, and must be refused as such instead of passing for a header.
        var filled = ValueCells(row).Where(cell => !grid.Gaps.IsGap(cell)).ToArray();
        var numbers = Array.FindAll(filled, grid.Numbers.IsNumber);
        var isFull = row.Cells.Length >= isText.Length;
        if (HasDate(row) && isFull && filled.Length > 0)
        {
            return true;
        }

        // Whole numbers among words may be names, unless a header stands above them.
        var hasFractions = !numbers.All(Vocabulary.IsWholeNumber);
        var isMostlyValues = 2 * numbers.Length > filled.Length && (isNamed || hasFractions || numbers.Length == filled.Length);
        var isShapedLikeData = isFull && (isNamed || (hasFractions && row.FilledWidth == isText.Length));
        return numbers.Length > 0 && (isMostlyValues || isShapedLikeData);
    }

    /// <summary>Whether a row has a date among its labels, or where the typical rows have theirs.</summary>
    private bool HasDate(Row row) => Enumerable.Range(0, isText.Length).Any(column => isText[column]
        && Vocabulary.Date().IsMatch(row[column])
        && (column == LabelColumn || Vocabulary.Date().IsMatch(typical[^1][column])));

    /// <summary>Whether a first cell heads a history's times, or its stations if it is transposed, whatever the cells beside it.</summary>
    private bool IsCornerOfAHeader(string cell) => kind == TableKind.Readings && (options.Transpose
        ? Vocabulary.PlaceHeading().IsMatch(cell)
        : !isText[0] && (Vocabulary.IsTimeHeading(cell) || Vocabulary.PartOfTime(cell) is not null));

    private bool IsAllGaps(Row row)
    {
        var isMarked = LabelColumn >= 0
            ? HasDate(row)
            : row[0].StartsWith('N') || row[0].StartsWith('n') || GapCodes.IsError(row[0]);
        return isMarked && !row.IsComment && row.Cells.Length >= isText.Length && ValueCells(row).All(grid.Gaps.IsGap);
    }

    /// <summary>Of the rows above the data that span its columns, the one with most distinct names; a row of units has fewer.</summary>
    private Row? FindHeader(Row[] above)
    {
        // A header may be commented out, with its units under it.
        var commented = above.Reverse().TakeWhile(row => row.IsComment && row.FilledWidth == filledWidth && filledWidth > 1).ToArray();
        return above.Where(row => row.IsComment ? commented.Contains(row) : SpansTheData(row)).MaxBy(row => (
            NamesATime(row),
            !row.IsComment,
            IsOverTimesOfAHistory(row),
            !HeaderNames.IsOfDetails(row, grid.Numbers),
            row.FilledWidth >= filledWidth,
            row.Cells.Distinct().Count(cell => cell.Length > 0)));
    }

    /// <summary>Such a row is the header sooner than a row of sites or of facts above it. HeaderNames then adds the sites.</summary>
    private bool IsOverTimesOfAHistory(Row row) => kind == TableKind.Readings
        && row.FilledWidth >= filledWidth
        && Head.IsOverTimes(row, grid.Numbers)
        && head.TakeWhile(above => above != row).Any(above => Vocabulary.PlaceHeading().IsMatch(FactsAbove.Key(above[0])));

    /// <summary>Units such as "day" and "min" name a time too, so a row counts only if its other names differ from each other.</summary>
    private bool NamesATime(Row row) => row.FilledWidth >= filledWidth
        && row.Cells.Any(Vocabulary.IsTimeHeading)
        && 2 * row.Cells.Distinct().Count() > row.FilledWidth;

    private bool SpansTheData(Row row)
    {
        // A header may lack a name over the labels.
        var labels = filledWidth > 2 ? Math.Max(1, isText.TakeWhile(text => text).Count()) : 0;
        return row.FilledWidth >= filledWidth - labels
            && row.FilledWidth <= Math.Max(isText.Length, filledWidth)
            && 2 * row.Cells.Count(cell => cell.Length > 0) >= filledWidth
            && !IsAllGaps(row);
    }
}
