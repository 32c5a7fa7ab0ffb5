namespace Acuity.Formats;

/// <summary>The headers of a table that has one for each site or page. Its columns are all that any of them names.</summary>
internal sealed partial class Headers
{
    private readonly Layout layout;
    private readonly NumberStyle numbers;
    private readonly List<string> headings;

    // A later header has the first one's name for the time, or else its first name, in the same place.
    private readonly int anchor;
    private readonly bool mayDiffer;

    public Headers(Layout layout, NumberStyle numbers, TableKind kind)
    {
        this.layout = layout;
        this.numbers = numbers;
        headings = [.. layout.Headings ?? []];
        var names = layout.Header?.Cells ?? [];
        anchor = Array.FindIndex(names, Array.Exists(names, Vocabulary.IsTimeHeading) ? Vocabulary.IsTimeHeading : name => name.Length > 0);
        mayDiffer = kind == TableKind.Readings && headings.Count > 1 && layout.Header!.Cells.Take(headings.Count).SequenceEqual(headings);
    }

    public string[]? Headings => layout.Headings is null ? null : [.. headings];

    public int Width => Math.Max(layout.Width, headings.Count);

    /// <summary>A quick test that nearly all rows of data fail.</summary>
    public bool MayBeHeader(RowCursor cursor) => anchor >= 0 && IsAnchor(cursor[anchor]);

    public bool IsHeader(Row row)
    {
        if (anchor < 0 || !IsAnchor(row[anchor]) || numbers.IsNumber(row[anchor]))
        {
            return Repeats(row) && !row.Cells.All(numbers.IsNumber);
        }

        return Repeats(row) || (mayDiffer && row.FilledWidth > 1 && row.IsComment == layout.Header!.IsComment);
    }

    public bool Repeats(Row row) => layout.Header is { } header && row.Cells.AsSpan().SequenceEqual(header.Cells);

    /// <summary>For each column, its cell in the rows under a header, or one past their end. New names add columns.</summary>
    public int[] Sources(Row header)
    {
        Dictionary<int, int> cellOfColumn = [];
        foreach (var cell in Enumerable.Range(0, Repeats(header) ? layout.Width : header.FilledWidth))
        {
            var free = Enumerable.Range(0, headings.Count).Where(column => !cellOfColumn.ContainsKey(column));
            var own = Repeats(header) ? cell : free.FirstOrDefault(column => AreSame(headings[column], header[cell]), headings.Count);
            if (own == headings.Count)
            {
                headings.Add(header[cell]);
            }

            cellOfColumn[own] = cell;
        }

        return Lists.Of(Width, column => cellOfColumn.GetValueOrDefault(column, int.MaxValue));
    }

    private bool IsAnchor(ReadOnlySpan<char> cell) => cell.Equals(layout.Header![anchor], StringComparison.OrdinalIgnoreCase);

    private static bool AreSame(string first, string second) => Key(first).Equals(Key(second), StringComparison.OrdinalIgnoreCase);

    private static string Key(string heading) => SeriesNumber().Replace(heading.Replace(' ', '_'), "");

    // The US Geological Survey puts a number for each site's series before the code of its quantity, as in 700_00010.
    [GeneratedRegex(@"^\d+_(?=\d{5}(_|$))")]
    private static partial Regex SeriesNumber();
}
