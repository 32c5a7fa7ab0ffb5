namespace Acuity.Formats;

/// <summary>Finds the stations of a table with one row a reading.</summary>
internal sealed class LongStations(Columns columns, LongColumns keys, Timeline timeline, Remarks remarks)
{
    private readonly Cells cells = columns.Cells;

    public FileStations Read()
    {
        RewriteFindings();
        SayHowItIsRead();
        var written = cells.GroupsOf(keys.Site);
        var spellings = Array.ConvertAll(written.FirstRows, row => cells.Text(row, keys.Site));
        var sites = Sites(written, spellings);
        var sizes = written.Sizes();
        var spellingsOfSite = Lists.Indices(written.Count)
            .OrderByDescending(group => sizes[group])
            .ToLookup(group => sites.Codes[written.FirstRows[group]], group => spellings[group]);
        var position = Position.InColumns(cells, sites);

        List<Station> stations = [];
        foreach (var (site, rows) in sites.Rows().Index())
        {
            var name = Name([.. spellingsOfSite[site]]);
            var series = new Series(cells, keys.Value, timeline, rows);
            if (name.Trim().Length > 0)
            {
                stations.Add(new Station(name, Naming.Site, [series]) { Position = position(rows[0]) });
            }
            else
            {
                RefuseReadingsWithoutSite(rows);
            }
        }

        Require.That(stations.Count > 0, cells.Path, $"has no site to read");
        return new FileStations(stations);
    }

    /// <summary>Case and Unicode form tell no sites apart. Leading zeros do only where both spellings are read at one time.</summary>
    private Groups Sites(Groups written, string[] spellings)
    {
        var strict = written.Merged(group => Spelling.Decomposed(spellings[group]), StringComparer.OrdinalIgnoreCase);
        var loose = written.Merged(group => Spelling.Key(spellings[group]), StringComparer.OrdinalIgnoreCase);
        return loose.Count < strict.Count && timeline.Groups.CountWith(loose) == timeline.Groups.CountWith(strict) ? loose : strict;
    }

    /// <summary>The spelling that has kept its zeros, with its accents composed; of such, the first and commonest.</summary>
    private string Name(string[] spellings)
    {
        var name = spellings.MinBy(spelling => (-Spelling.Decomposed(spelling).Length, spelling.Length))!;
        if (spellings.Length > 1)
        {
            var others = Wording.List(spellings.Where(spelling => spelling != name).Select(spelling => Wording.Quote(spelling)));
            remarks.Notes.Add($"{cells.Path}: the site {name} is also spelt {others}.");
        }

        return name;
    }

    private void RefuseReadingsWithoutSite(int[] rows)
    {
        new ValueReader(cells, TableKind.Readings, columns.Options).Clean(keys.Value);
        foreach (var row in rows.Where(row => !double.IsNaN(cells.Numbers[row, keys.Value])))
        {
            throw new InputException(cells.Place(row, keys.Site[0]), "is empty, but a reading needs its site. `long` names another column");
        }
    }

    private void RewriteFindings()
    {
        var findings = columns.Findings;
        Array.Fill(findings, new Finding(ColumnRole.Note, "it is neither the time, the site nor the value"));
        Array.ForEach(keys.Time, column => findings[column] = new(ColumnRole.Time, "it gives each reading's time"));
        Array.ForEach(keys.Site, column => findings[column] = new(ColumnRole.Label, "it gives each reading's site"));
        findings[keys.Value] = new(ColumnRole.Station, "it holds the readings of all sites");
    }

    private void SayHowItIsRead()
    {
        string Names(IEnumerable<int> some) => Wording.List(some.Select(cells.Name));
        var time = keys.Time.Length > 0 ? $"the time in {Names(keys.Time)}, " : "";
        var others = columns.Of(ColumnRole.Note);
        var remark = $"{cells.Path}: read as one row a reading, with {time}the site in {Names(keys.Site)} "
            + $"and the value in {cells.Name(keys.Value)}.{(others.Length > 0 ? $" Left out: {Names(others)}." : "")}";
        if (cells.SiteColumn is null)
        {
            var said = columns.Options.LongColumns is null ? remarks.Warnings : remarks.Notes;
            said.Add(remark);
        }
    }
}
