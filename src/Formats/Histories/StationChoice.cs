namespace Acuity.Formats;

/// <summary>Shares out the patterns of `columns` and `drop`. One that matches no column of a file is for the stations.</summary>
internal sealed class StationChoice
{
    private readonly TableOptions options;
    private readonly string[] columnNames;
    private readonly ILookup<bool, string> taken;
    private readonly ILookup<bool, string> dropped;

    public StationChoice(IEnumerable<Cells> files, TableOptions options)
    {
        this.options = options;
        var hasPatterns = options.Columns.Count + options.Drop.Count > 0;

        // Where the container gives the sites, the headings are the reader's own, and no user means them.
        var tables = files.Where(cells => cells.SiteColumn is null);
        columnNames = hasPatterns && options.LongColumns is null ? [.. tables.SelectMany(cells => cells.Names).Distinct()] : [];
        var columns = new Patterns(columnNames);
        taken = options.Columns.SelectMany(columns.Split).ToLookup(columns.MatchesAny);
        dropped = options.Drop.SelectMany(columns.Split).ToLookup(columns.MatchesAny);
    }

    /// <summary>The options for one file; null if they take none of its columns.</summary>
    public TableOptions? For(Cells cells)
    {
        if (columnNames.Length == 0 || cells.SiteColumn is not null)
        {
            return options with { Columns = [], Drop = [] };
        }

        var own = new Patterns(cells.Names);
        var narrowed = options with { Columns = [.. taken[true].Where(own.MatchesAny)], Drop = [.. dropped[true].Where(own.MatchesAny)] };
        return taken[true].Any() && narrowed.Columns.Count == 0 ? null : narrowed;
    }

    /// <summary>The stations that are taken, and the names of the others.</summary>
    public (IReadOnlyList<Station> Taken, string[] LeftOut) Among(IReadOnlyList<Station> stations, string path)
    {
        if (!taken[false].Any() && !dropped[false].Any())
        {
            return (stations, []);
        }

        string[] names = [.. stations.Select(station => station.Name)];
        var patterns = new Patterns(names);
        HashSet<int> Match(IEnumerable<string> given, string option) =>
        [
            .. given.SelectMany(pattern => patterns.MatchesAny(pattern) ? patterns.Matches(pattern) : throw Unknown(pattern, option)),
        ];
        InputException Unknown(string pattern, string option) => new(
            $"{path}, `{option}`", $"nothing is named {Wording.Quote(pattern)}. {Wording.Suggest(pattern, [.. names.Union(columnNames)])}");

        // A station's name may hold a comma too.
        IEnumerable<string> Whole(IReadOnlyList<string> given, IEnumerable<string> ofColumns) =>
            given.SelectMany(patterns.Split).Except(ofColumns);
        var wanted = Match(Whole(options.Columns, taken[true]), "columns");
        var unwanted = Match(Whole(options.Drop, dropped[true]), "drop");
        var chosen = Lists.Where(names.Length, k => (wanted.Count == 0 || wanted.Contains(k)) && !unwanted.Contains(k));
        Require.That(chosen.Length > 0, path, $"has no site left to read");
        return (stations.Pick(chosen), [.. names.Except(names.Pick(chosen))]);
    }
}
