namespace Acuity.Formats;

/// <summary>Turns a table with one row a reading into one with a row for each time and a column for each site.</summary>
internal sealed class Pivot(Cells cells, LongColumns columns, TableOptions options, List<string> warnings)
{
    public Table Build()
    {
        new ValueReader(cells, TableKind.Readings, options).Clean(columns.Value);
        var values = cells.Numbers.Column(columns.Value).ToArray();
        RefuseReadingsWithout(columns.Time, "time", values);
        RefuseReadingsWithout(columns.Site, "site", values);
        SayHowItIsRead();

        var parsed = RowTimes.Read(cells, columns.Time, options);
        var (moments, labels, times) = NumberTheTimes(options.Every is null ? parsed?.Times : Averaging.Steps(parsed, cells.Path, options));
        var siteCodes = LongTable.Codes(cells, columns.Site);
        var sites = Enumerable.Range(0, cells.RowCount)
            .GroupBy(row => siteCodes[row])
            .Select(rows => (Name: LongTable.Key(cells, columns.Site, rows.First()), Rows: rows.OrderBy(row => moments[row]).ToArray()))
            .Where(site => site.Name.Trim().Length > 0)
            .ToArray();
        var names = Array.ConvertAll(sites, site => site.Name);
        var taken = Choose(names);
        Require.That(
            (double)labels.Length * taken.Length <= Limits.Cells,
            cells.Path,
            $"has {labels.Length:N0} times and {taken.Length:N0} sites, more than the limit of {Limits.Cells:N0} cells. See `every`");

        var table = new Dense(labels.Length, taken.Length);
        var audit = new Audit(TableKind.Readings, options);
        var repeats = 0;
        foreach (var (column, (name, rows)) in sites.Pick(taken).Index())
        {
            var own = values.Pick(rows);
            audit.Examine(own, () => name, k => Audit.Place(cells, rows[k], columns.Value, LongTable.Key(cells, columns.Time, rows[k])));
            repeats += Averaging.Into(table.Column(column), own, moments.Pick(rows));
        }

        warnings.AddRange(audit.Warnings(cells.Path));
        if (repeats > 0)
        {
            warnings.Add($"{cells.Path}: {Wording.Count(repeats, "reading")} share a time and a site with another, and are averaged.");
        }

        return new Table(table.ToMatrix())
        {
            ColumnNames = names.Pick(taken),
            RowLabels = labels,
            Times = times,
            LeftOut = [.. names.Except(names.Pick(taken))],
        };
    }

    /// <summary>In a long table, the columns to take and to drop choose among the sites.</summary>
    private int[] Choose(string[] names)
    {
        var isStated = options.LongColumns is not null;
        var taken = RoleFinder.Match(isStated ? options.Columns : [], names, $"{cells.Path}, `columns`");
        var dropped = RoleFinder.Match(isStated ? options.Drop : [], names, $"{cells.Path}, `drop`");
        int[] chosen =
        [
            .. Enumerable.Range(0, names.Length).Where(site => (taken.Count == 0 || taken.Contains(site)) && !dropped.Contains(site)),
        ];
        Require.That(chosen.Length > 0, cells.Path, $"has no site left to read");
        return chosen;
    }

    private void RefuseReadingsWithout(int[] keys, string what, double[] values)
    {
        for (var row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]) && LongTable.Key(cells, keys, row).Trim().Length == 0)
            {
                throw new InputException(
                    cells.Place(row, keys[0]), $"is empty, but a reading needs its {what}. `long` names another column");
            }
        }
    }

    private void SayHowItIsRead()
    {
        string Names(IEnumerable<int> some) => Wording.List(some.Select(cells.Name));
        var others = Enumerable.Range(0, cells.ColumnCount).Except([.. columns.Time, .. columns.Site, columns.Value]).ToList();
        if (options.LongColumns is null)
        {
            warnings.Add(
                $"{cells.Path}: read as one row a reading, with the time in {Names(columns.Time)}, the site in {Names(columns.Site)} "
                + $"and the value in {cells.Name(columns.Value)}.{(others.Count > 0 ? $" Left out: {Names(others)}." : "")}");
        }
    }

    /// <summary>Each reading's row: in the order of time where times are understood, and otherwise in that of the file.</summary>
    private (int[] Moments, string[] Labels, DateTime[]? Times) NumberTheTimes(DateTime[]? times)
    {
        if (times is not null)
        {
            var (moments, distinct) = Averaging.Number(times);
            return (moments, Array.ConvertAll(distinct, TimeText.Format), distinct);
        }

        var numbers = cells.Numbers.Column(columns.Time[0]).ToArray();
        if (columns.Time.Length == 1 && numbers.All(double.IsFinite))
        {
            var (moments, distinct) = Averaging.Number(numbers);
            return (moments, Array.ConvertAll(distinct, number => Invariant($"{number}")), null);
        }

        var codes = LongTable.Codes(cells, columns.Time);
        var firstRows = Enumerable.Range(0, codes.Length).DistinctBy(row => codes[row]);
        return (codes, [.. firstRows.Select(row => LongTable.Key(cells, columns.Time, row))], null);
    }
}
