namespace Acuity.Formats;

/// <summary>Where a table's header, labels and numbers are, judged from its first rows.</summary>
internal sealed class Layout
{
    private const int HeadRows = 300;
    private const int HeadCells = 500_000;

    private readonly Grid grid;
    private readonly Row[] head;

    // Rows from well inside the data, which show what each column holds.
    private readonly Row[] typical;
    private readonly bool[] isText;

    public Layout(Grid grid, TableKind kind, TableOptions options)
    {
        var cells = 0;
        this.grid = grid;
        head = [.. grid.Rows.TakeWhile((row, index) => index < 12 || (index < HeadRows && (cells += row.Cells.Length) < HeadCells))];
        var body = Array.FindAll(head, row => !row.IsComment && Array.Exists(row.Cells, grid.Numbers.IsNumber));
        Require.That(body.Length > 0, grid.Path, $"holds no numbers");
        body = body[(body.Length / 3)..];
        var width = body.Reverse().CountBy(row => row.Cells.Length).MaxBy(group => (group.Value, group.Key)).Key;
        typical = Array.FindAll(body, row => row.Cells.Length == width);
        isText = [.. Enumerable.Range(0, width).Select(HoldsText)];
        LabelColumn = Array.IndexOf(isText, true);
        Func<string, bool> isTime = kind == TableKind.Readings ? Vocabulary.HasDigit : Vocabulary.Date().IsMatch;
        LabelsAreTimes = LabelColumn >= 0 && typical.Count(row => isTime(row[LabelColumn])) >= 0.6 * typical.Length;

        var first = Math.Max(0, Enumerable.Range(0, head.Length).FirstOrDefault(IsData, Array.IndexOf(head, typical[0])));
        var header = FindHeader(head[..first]);
        if (header is null && new NumericHeader(grid, kind).Recognize(head[first], head[(first + 1)..], isText, options.Header))
        {
            header = head[first++];
            Require.That(first < head.Length, grid.Path, $"has a header, but no numbers under it");

            // Rows of words between the header and the data, such as units, are passed over.
            var wordRows = head.Skip(first).TakeWhile(row => !Array.Exists(row.Cells, grid.Numbers.IsNumber)).Count();
            first += first + wordRows < head.Length ? wordRows : 0;
        }

        // A history may open with times at which no station was read.
        while (first > 0 && head[first - 1] != header && IsAllGaps(head[first - 1]) && (header?.Line ?? 0) < head[first - 1].Line)
        {
            first--;
        }

        (Header, FirstLine) = (header, head[first].Line);
        Skipped = Array.FindAll(head[..first], row => row != header && !row.IsComment && ValueCells(row).Count(grid.Numbers.IsNumber) > 1);
        Names = header is null ? null : Align(header, width);
        Width = Names is null
            ? head[first..].Where(row => row.Cells.Length == width).Max(row => (int?)row.FilledWidth) ?? width
            : Names.Length;
    }

    public Row? Header { get; }

    /// <summary>The header's cell over each column.</summary>
    public string[]? Names { get; }

    /// <summary>The line on which the data starts.</summary>
    public int FirstLine { get; }

    /// <summary>The number of cells in a row, without any trailing empty ones.</summary>
    public int Width { get; }

    /// <summary>Rows with numbers that lie above the data, such as the stations' heights.</summary>
    public Row[] Skipped { get; }

    /// <summary>Whether the labels hold digits, as times do, so that a label without any marks a row as something else.</summary>
    public bool LabelsAreTimes { get; }

    /// <summary>The first column of text, or −1.</summary>
    public int LabelColumn { get; }

    public bool IsText(int column) => column < isText.Length && isText[column];

    private bool HoldsText(int column)
    {
        var filled = typical.Select(row => row[column]).Where(cell => !NumberStyle.IsGap(cell)).ToArray();
        var words = filled.Count(
            cell => !grid.Numbers.IsNumber(cell) && !cell.StartsWith('#') && (column == 0 || !Vocabulary.SpoiltNumber().IsMatch(cell)));
        return 2 * words > filled.Length;
    }

    private IEnumerable<string> ValueCells(Row row) => row.Cells.Where((_, column) => !IsText(column));

    private bool IsData(int index)
    {
        var row = head[index];
        var label = LabelColumn < 0 ? null : row[LabelColumn];
        if (row.IsComment || (label is not null && LabelsAreTimes && !Vocabulary.HasDigit(label) && (label.Length > 0 || index == 0)))
        {
            return false;
        }

        // A row with one spoilt cell is still data, and must be refused as such instead of passing for a header.
        var filled = ValueCells(row).Where(cell => !NumberStyle.IsGap(cell)).ToArray();
        var numbers = Array.FindAll(filled, grid.Numbers.IsNumber);
        var (isFull, isNamed) = (row.Cells.Length >= isText.Length, FindHeader(head[..index]) is { IsComment: false });
        if (label is not null && Vocabulary.Date().IsMatch(label) && isFull && filled.Length > 0)
        {
            return true;
        }

        // Whole numbers among words may be names, unless a header stands above them.
        var hasFractions = !numbers.All(Vocabulary.IsWholeNumber);
        var isMostlyValues = 2 * numbers.Length > filled.Length && (isNamed || hasFractions || numbers.Length == filled.Length);
        var isShapedLikeData = isFull && (isNamed || (hasFractions && row.FilledWidth == isText.Length));
        return numbers.Length > 0 && (isMostlyValues || isShapedLikeData);
    }

    private bool IsAllGaps(Row row) =>
        !row.IsComment && row.Cells.Length >= isText.Length && ValueCells(row).All(NumberStyle.IsGap)
        && (LabelColumn >= 0 ? Vocabulary.Date().IsMatch(row[LabelColumn]) : row[0].StartsWith('N') || row[0].StartsWith('n'));

    /// <summary>Of the rows above the data that span its columns, the one with most distinct names; a row of units has fewer.</summary>
    private Row? FindHeader(Row[] above)
    {
        var (filled, lead) = (typical.Max(row => row.FilledWidth), Math.Max(1, isText.TakeWhile(text => text).Count()));
        bool Spans(Row row) => row.IsComment
            ? row == above[^1] && row.FilledWidth == filled && filled > 1
            : row.FilledWidth >= filled - (filled > 2 ? lead : 0) && row.FilledWidth <= Math.Max(isText.Length, filled) && !IsAllGaps(row)
                && (2 * row.Cells.Count(cell => cell.Length > 0) >= filled);
        return above.Where(Spans).MaxBy(row => (
            row.Cells.Any(Vocabulary.TimeHeading().IsMatch) && row.FilledWidth >= filled,
            !row.IsComment,
            row.FilledWidth >= filled,
            row.Cells.Distinct().Count(cell => cell.Length > 0)));
    }

    /// <summary>R writes no heading over its row names, and a time split at a space has one heading for two cells.</summary>
    private string[] Align(Row header, int width)
    {
        var filled = Math.Max(header.FilledWidth, typical.Max(row => row.FilledWidth));
        var missing = header.Cells.Length < width ? filled - header.FilledWidth : 0;
        var countsRows = typical.All(row => Vocabulary.IsWholeNumber(row[0]))
            && typical.DistinctBy(row => row[0]).Count() == typical.Length;
        var overLabels = missing == 0
            || (isText.Take(missing).All(text => text) && (IsText(missing) || !Vocabulary.TimeHeading().IsMatch(header[0])))
            || (missing == 1 && countsRows);
        Require.That(overLabels, grid.Place(header), $"the header has {header.FilledWidth} names, but the rows have {filled} cells");
        return [.. Enumerable.Range(0, filled).Select(column => column < missing ? "" : header[column - missing])];
    }
}
