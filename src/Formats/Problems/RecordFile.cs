namespace Acuity.Formats;

/// <summary>
/// The readings and inputs that a filter runs through, with one row a step. A long text file with one column a sensor is read a page at
/// a time, afresh on each pass, so that memory does not grow with it. Any other file is held whole.
/// </summary>
internal sealed partial class RecordFile
{
    // A page has about so many cells, and at least so many rows, by which its dates and its columns are judged.
    private const int PageCells = 200_000;
    private const int LeastPageRows = 2000;

    private readonly string path;
    private readonly NewReadings columns;
    private readonly TableOptions options;
    private readonly int pageRows;
    private readonly Table? whole;

    /// <param name="path">The file.</param>
    /// <param name="columns">Binds its columns.</param>
    /// <param name="given">How to read it.</param>
    /// <param name="width">About the number of its columns.</param>
    public RecordFile(string path, NewReadings columns, TableOptions given, int width)
    {
        this.path = path;
        this.columns = columns;
        options = NewReadings.OptionsFrom(given) with { AreSteps = true };
        pageRows = Math.Max(LeastPageRows, PageCells / width);
        whole = SuitsPages() ? null : InOrder(columns.Read(options));
    }

    /// <summary>The pages in turn. Each has the warnings that no earlier one had the like of.</summary>
    public IEnumerable<Table> Pages()
    {
        var spacing = new RowSpacing(path);
        HashSet<string> said = [];
        foreach (var page in whole is null ? CellPages().Select(Located) : [whole])
        {
            var warnings = page.Warnings.Append(spacing.Follow(page)).OfType<string>();
            yield return page with { Warnings = [.. warnings.Where(warning => said.Add(Figures().Replace(warning, "")))] };
        }
    }

    [GeneratedRegex(@"[-+]?\d[\d.,:/TE+-]*")]
    private static partial Regex Figures();

    private static bool Ascend(Table table) => table.Times is null || RowNames.AreAscending(table.Times);

    private bool SuitsPages()
    {
        var isRearranged = options.Join || options.Transpose || options.Every is not null || options.LongColumns is not null;

        // A pipe has no length, and cannot be read twice.
        if (isRearranged || !File.Exists(path) || new FileInfo(path).Length is < LeastPageRows or > Limits.FileBytes)
        {
            return false;
        }

        using var pages = CellPages().GetEnumerator();
        if (!pages.MoveNext() || pages.Current.RowCount < pageRows || pages.Current.Sections.Count > 1)
        {
            return false;
        }

        var first = Bound(pages.Current);
        return first.Values.RowCount >= pageRows && Ascend(first) && pages.MoveNext();
    }

    private IEnumerable<Cells> CellPages()
    {
        using var file = InputFile.Guarding(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        InputLog.NoteFile(path, file);
        using var text = InputFile.Guarding(path, () => Container.TextIn(file, path));
        IEnumerable<Cells> Open() => text is null ? [] : CellReader.Pages(DelimitedText.Open(text, path, options), options, pageRows);
        using var pages = InputFile.Guarding(path, Open).GetEnumerator();
        while (InputFile.Guarding(path, pages.MoveNext))
        {
            yield return pages.Current;
        }
    }

    private Table Bound(Cells cells) => columns.Read(new TableFiles(path, [new(path, cells)]), options);

    /// <summary>A figure in a page's warning counts the rows of that page alone.</summary>
    private Table Located(Cells cells)
    {
        var page = Bound(cells);
        var scope = Invariant($" That was found in {cells.RowWord}s {cells.Lines![0]:N0} to {cells.Lines[^1]:N0}, and is said only once.");
        return page with { Warnings = [.. page.Warnings.Select(warning => warning + scope)] };
    }

    /// <summary>Times that repeat may be those of a clock that was put back, under which the file's order is the right one.</summary>
    private Table InOrder(Table table)
    {
        if (Ascend(table) || table.Times!.Distinct().Count() < table.Times!.Count)
        {
            return table;
        }

        var sorted = table.PickRows([.. Lists.Indices(table.Times.Count).OrderBy(row => table.Times[row])]);
        return sorted with { Warnings = [.. table.Warnings, $"{path}: the rows are not in order of time, and are put in it."] };
    }
}
