namespace Acuity.Formats;

/// <summary>A file's data rows under their headings, before any column has a role. Gaps and words have the number NaN.</summary>
internal sealed class Cells(string path, Dense numbers)
{
    private readonly Dictionary<int, Groups> groups = [];
    private Tally?[]? tallies;

    public string Path => path;

    public Dense Numbers => numbers;

    public int RowCount => numbers.Rows;

    public int ColumnCount => numbers.Columns;

    /// <summary>The heading of each column, which may be empty; null without a header.</summary>
    public IReadOnlyList<string>? Headings { get; init; }

    /// <summary>Where each row is in the file, from 1; null where that is its number.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    /// <summary>In new readings: the lines of the rows that are there but have nothing in any cell, and so are not among these.</summary>
    public IReadOnlyList<int> EmptyLines { get; init; } = [];

    /// <summary>What the user calls a row of this file.</summary>
    public string RowWord { get; init; } = "row";

    public TextCells Texts { get; init; } = new(numbers.Rows);

    /// <summary>By column, the rows with a word that only an option makes a gap. As a flag, it marks readings as gaps.</summary>
    public Dictionary<int, List<(int Row, string Word)>> DeclaredWords { get; init; } = [];

    /// <summary>By column, the first row with a gap that no option has declared to be one. Null where all NaN are such gaps.</summary>
    public Dictionary<int, int>? UndeclaredGaps { get; init; }

    /// <summary>By column, the unit that its cells, a row of units or its container give. Empty where its cells give several.</summary>
    public Dictionary<int, string> Units { get; } = [];

    /// <summary>The unit of all readings, where the container gives one for all.</summary>
    public string? Unit { get; set; }

    /// <summary>Whether the container itself says that every column is a station, as it does of a grid's cells.</summary>
    public bool HasOnlyStations { get; init; }

    /// <summary>How many columns, from the first, are known to hold times or labels, as the index of a data frame does.</summary>
    public int IndexColumns { get; init; }

    /// <summary>The label of each row of a matrix or an ensemble, where the container gives it apart from the columns.</summary>
    public IReadOnlyList<string>? RowLabels { get; set; }

    /// <summary>The time of each row, where the container gives it apart from the columns.</summary>
    public Timeline? Timeline { get; init; }

    /// <summary>The column that gives each row's site, where the container itself says that it holds one reading a row.</summary>
    public int? SiteColumn { get; init; }

    /// <summary>The runs of rows that each have a header of their own. The first starts at row 0.</summary>
    public IReadOnlyList<Section> Sections { get; init; } = [new(0, new())];

    /// <summary>What the file says of its station above its readings.</summary>
    public StationFacts Facts => Sections[0].Facts;

    /// <summary>The place of each column, where the container gives it.</summary>
    public Coordinates? Coordinates { get; init; }

    /// <summary>What was passed over or converted on the way to these cells.</summary>
    public Remarks Remarks { get; init; } = new();

    public string[] Names => Lists.Of(ColumnCount, Name);

    public string Heading(int column) => Headings?[column] ?? "";

    public string Name(int column) => Heading(column) is { Length: > 0 } heading ? heading : Invariant($"column {column + 1}");

    /// <summary>A cell as text; empty for a gap.</summary>
    public string Text(int row, int column)
    {
        if (Texts.Of(column) is { } codes && codes[row] != TextCells.None)
        {
            return Texts[codes[row]];
        }

        var number = numbers[row, column];
        return double.IsNaN(number) ? "" : number.ToString("R", CultureInfo.InvariantCulture);
    }

    public string Text(int row, int[] columns) =>
        columns.Length == 1 ? Text(row, columns[0]) : string.Join(' ', columns.Select(column => Text(row, column)));

    public void MakeGap(int row, int column)
    {
        numbers[row, column] = double.NaN;
        groups.Remove(column);
        if (tallies is not null)
        {
            tallies[column] = null;
        }

        if (Texts.Of(column) is { } codes)
        {
            codes[row] = TextCells.None;
        }
    }

    /// <summary>Fills a column with words, for a container that knows them to be no numbers. An empty one is a gap.</summary>
    public void SetTexts(int column, IReadOnlyList<string> texts)
    {
        var alike = Groups.By(RowCount, row => texts[row]);
        var codes = Array.ConvertAll(alike.FirstRows, row => texts[row].Length == 0 ? TextCells.None : Texts.Add(texts[row]));
        codes.Pick(alike.Codes).CopyTo(Texts.Open(column), 0);
        numbers.Column(column).Fill(double.NaN);
    }

    /// <summary>The first call tallies all columns at once. From then on, only <see cref="MakeGap"/> may change a number.</summary>
    public Tally TallyOf(int column)
    {
        if (tallies is null)
        {
            tallies = new Tally?[ColumnCount];
            LargeTables.ForEachColumn(numbers, each => tallies[each] = Tally.Of(numbers.Column(each)));
        }

        tallies[column] ??= Tally.Of(numbers.Column(column));
        return tallies[column]!.Value;
    }

    /// <summary>The rows, by what they hold in a column.</summary>
    public Groups GroupsOf(int column)
    {
        if (!groups.TryGetValue(column, out var found))
        {
            found = Groups.OfCells(numbers.Column(column), Texts.Of(column), Texts.Count);
            groups[column] = found;
        }

        return found;
    }

    public Groups GroupsOf(int[] columns) =>
        columns.Length == 0 ? Groups.Whole(RowCount) : columns.Select(GroupsOf).Aggregate((joined, next) => joined.With(next));

    /// <summary>The text of each of a column's groups.</summary>
    public string[] DistinctTexts(int column) => Array.ConvertAll(GroupsOf(column).FirstRows, row => Text(row, column));

    public IEnumerable<double> DistinctNumbers(int column) =>
        GroupsOf(column).FirstRows.Select(row => numbers[row, column]).Where(number => !double.IsNaN(number));

    public bool HasWords(int column) => RowsWithWords(column).Any();

    /// <summary>The rows in which a column holds something that is neither a number nor a gap.</summary>
    public IEnumerable<int> RowsWithWords(int column) => Texts.Of(column) is { } codes
        ? Enumerable.Range(0, RowCount).Where(row => codes[row] != TextCells.None && double.IsNaN(numbers[row, column]))
        : [];

    public string RowPlace(int row) => Invariant($"{RowWord} {Lines?[row] ?? (row + 1)}");

    public string CellPlace(int row, int column) => Invariant($"{RowPlace(row)}, column {column + 1}");

    public string ColumnPlace(int column) => Invariant($"{path}, column {column + 1}{HeadingInBrackets(column)}");

    public string Place(int row, int column) => $"{path}, {CellPlace(row, column)}{HeadingInBrackets(column)}";

    private string HeadingInBrackets(int column) => Heading(column) is { Length: > 0 } heading ? $" ({heading})" : "";
}
