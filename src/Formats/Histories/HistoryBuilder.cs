namespace Acuity.Formats;

/// <summary>One history from its files: each gives stations with readings keyed by time, and those are assembled into a table.</summary>
internal sealed class HistoryBuilder
{
    private readonly string path;
    private readonly TableOptions options;
    private readonly StationChoice choice;
    private readonly List<(string Name, Columns Columns)> files = [];
    private readonly Remarks remarks = new();

    public HistoryBuilder(TableFiles given, TableOptions options)
    {
        var opened = given.Opened;
        path = opened.Count == 1 ? opened[0].Cells.Path : given.Path;
        remarks.Warnings.AddRange(given.Warnings);
        this.options = options;
        var upright = options.Transpose ? [.. opened.Select(file => file with { Cells = Transposition.Of(file.Cells, options) })] : opened;
        choice = new StationChoice(upright.Select(file => file.Cells), options);
        foreach (var (name, cells) in upright)
        {
            if (choice.For(cells) is { } own)
            {
                files.Add((name, new Columns(cells, TableKind.Readings, own)));
            }
            else
            {
                remarks.Warnings.Add($"{cells.Path}: left out, since `columns` names none of its columns.");
            }
        }
    }

    /// <summary>The columns of the first file.</summary>
    public Columns Columns => files[0].Columns;

    public Table Build()
    {
        var found = files.ConvertAll(file => Arrangement.Read(file.Columns, remarks));
        var all = options.Join ? new Joining(files, found, path, remarks).Stations() : found[0].Stations;
        var (stations, unchosen) = choice.Among(all, path);
        var assembler = new Assembler(stations, path, options, remarks);
        var table = assembler.Build();
        SayWhichAreNamesakes(table.ColumnNames ?? []);
        new GapAudit(table, path, options).Report(assembler.ReadingCounts, remarks.Warnings);
        if (table.Coordinates is not null)
        {
            remarks.Notes.Add($"{path}: the stations have coordinates.");
        }

        return table with
        {
            LeftOut = [.. found.SelectMany(file => file.LeftOut).Concat(unchosen)],
            Unit = new ReadingUnits().SharedBy(stations),
            Site = options.Join ? null : found[0].Site,
            Warnings = OnceEach(remarks.Warnings),
            Notes = OnceEach(remarks.Notes),
        };
    }

    /// <summary>What is said of many files alike is said once.</summary>
    private List<string> OnceEach(List<string> said)
    {
        string[] paths = [.. files.Select(file => file.Columns.Cells.Path).OrderByDescending(file => file.Length)];
        string FileOf(string remark) => Array.Find(paths, file => remark.StartsWith(file, StringComparison.Ordinal)) ?? "";
        string Once(IGrouping<string, string> alike) => alike.Count() == 1
            ? alike.First() + alike.Key
            : $"{alike.First()} and {Wording.Count(alike.Count() - 1, "other file")}{alike.Key}";
        return [.. said.Distinct().GroupBy(remark => remark[FileOf(remark).Length..], FileOf).Select(Once)];
    }

    private void SayWhichAreNamesakes(IReadOnlyList<string> names)
    {
        var namesakes = names.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key).ToList();
        if (namesakes.Count > 0)
        {
            remarks.Warnings.Add($"{path}: several columns are named {Wording.List(namesakes)}.");
        }
    }
}
