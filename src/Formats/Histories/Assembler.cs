namespace Acuity.Formats;

/// <summary>The last step of reading any history: its readings are ordered, joined and averaged into one table.</summary>
internal sealed class Assembler(IReadOnlyList<Station> stations, string path, TableOptions options, Remarks remarks)
{
    private readonly Audit audit = new(TableKind.Readings, options);
    private readonly QuantityAudit quantities = new();
    private long shared;
    private bool isReordered;

    /// <summary>Once the table is built: the number of rows in which each station has a reading.</summary>
    public int[] ReadingCounts { get; } = new int[stations.Count];

    public Table Build()
    {
        var timed = Clean();
        Array.ForEach(timed, each => remarks.Add(each.Timeline.Remarks));
        var axis = new TimeAxis(timed, options);
        Require.That(axis.Count > 0, path, $"has no row with a time");
        Require.That(
            (double)axis.Count * stations.Count <= Limits.Cells,
            path,
            $"has {axis.Count:N0} times and {stations.Count:N0} sites, more than the limit of {Limits.Cells:N0} cells. See `every`");

        var values = Fill(axis);
        remarks.Warnings.AddRange(audit.Warnings(path));

        // A few new readings may well all rise, and they make no covariance.
        remarks.Warnings.AddRange(options.AreNewReadings ? [] : quantities.Warnings(path));
        SayWhatWasDone(timed, axis);
        return new Table(values.ToMatrix())
        {
            ColumnNames = stations.All(station => station.Naming == Naming.None) ? null : [.. stations.Select(station => station.Name)],
            RowLabels = axis.Labels(),
            Times = axis.Times,
            Coordinates = Position.Together(stations.Select(station => station.Position)),
        };
    }

    /// <summary>Checks each column of values once. Gives one series for each timeline.</summary>
    private Series[] Clean()
    {
        Dictionary<Timeline, Series> timed = new(ReferenceEqualityComparer.Instance);
        Dictionary<Cells, (ValueReader Reader, bool[] IsClean)> files = [];
        foreach (var series in stations.SelectMany(station => station.Series))
        {
            timed.TryAdd(series.Timeline, series);
            if (!files.TryGetValue(series.Cells, out var file))
            {
                file = (new ValueReader(series.Cells, TableKind.Readings, options), new bool[series.Cells.ColumnCount]);
                files[series.Cells] = file;
            }

            if (!file.IsClean[series.Column])
            {
                file.Reader.Clean(series.Column);
                file.IsClean[series.Column] = true;
            }
        }

        return [.. timed.Values];
    }

    private Dense Fill(TimeAxis axis)
    {
        var order = new ReadingOrder(stations[0].Series, axis);

        var isReady = axis.IsRowByRow && !order.IsChanged;
        var table = isReady ? OwnColumns() : Dense.Uninitialized(axis.Count, stations.Count);
        double[] buffer = [];
        foreach (var (column, station) in stations.Index())
        {
            if (!order.Fits(station.Series))
            {
                order = new ReadingOrder(station.Series, axis);
            }

            isReordered |= order.IsChanged;
            var values = order.Values(station.Series, ref buffer);
            var tally = order.WholeColumn(station.Series) is { } whole ? whole.Cells.TallyOf(whole.Column) : Tally.Of(values);
            audit.Examine(values, tally, () => station.Name, k => Place(order.Origin(station.Series, k)));
            quantities.Examine(values, tally, station);
            var averaged = isReady ? 0 : order.Average(values, table.Column(column));
            ReadingCounts[column] = tally.Count - averaged;
            shared += averaged;
        }

        return table;
    }

    /// <summary>The stations' columns in their one file. A grid may fill most of the memory, and is the table already.</summary>
    private Dense OwnColumns()
    {
        var own = stations[0].Series[0].Cells.Numbers;
        int[] columns = [.. stations.Select(station => station.Series[0].Column)];
        return columns.SequenceEqual(Enumerable.Range(0, own.Columns)) ? own : LargeTables.PickColumns(own, columns);
    }

    private string Place((Series Series, int Reading) origin) =>
        origin.Series.Place(origin.Reading) + (origin.Series.Cells.Path == path ? "" : $" of {origin.Series.Cells.Path}");

    private void SayWhatWasDone(Series[] timed, TimeAxis axis)
    {
        var isOneWideTable = timed is [{ Rows: null }];
        if (isReordered)
        {
            var said = isOneWideTable ? remarks.Warnings : remarks.Notes;
            said.Add($"{path}: the rows are not in order of time, and are put in it.");
        }

        if (timed.Length > 1 && timed.Any(each => each.Timeline.IsZoned) && Array.Find(timed, each => !each.Timeline.IsZoned) is { } local)
        {
            remarks.Warnings.Add($"{local.Cells.Path}: times without a zone are matched with times that have one, and are taken as UTC.");
        }

        if (options.Every is not null)
        {
            remarks.Notes.Add($"{path}: the times are put on steps of {options.Every}.");
        }

        if (shared > 0 && isOneWideTable && options.Every is not null)
        {
            remarks.Warnings.Add(
                Invariant($"{path}: {timed[0].Count:N0} rows are averaged into {axis.Count:N0}. The bound holds for such averages."));
        }
        else if (shared > 0)
        {
            remarks.Warnings.Add($"{path}: {Wording.Count(shared, "reading")} share a time and a site with another, and are averaged.");
        }
    }
}
