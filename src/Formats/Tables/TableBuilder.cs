namespace Acuity.Formats;

/// <summary>The third step of reading a table: the cells and their columns' roles give the table.</summary>
internal sealed class TableBuilder(Cells cells, Finding[] findings, TableKind kind, TableOptions options)
{
    private readonly List<string> warnings = [.. cells.Warnings];

    public Table Build()
    {
        if (kind != TableKind.Readings)
        {
            var table = BuildWide();
            return table with { SpoiltRows = kind == TableKind.Ensemble ? FindSpoiltRows(table) : [], Warnings = warnings };
        }

        var history = new LongTable(cells, findings, options).Find() is { } columns
            ? new Pivot(cells, columns, options, warnings).Build()
            : BuildHistory();
        new GapAudit(history, cells.Path, options).Report(warnings);
        return history with { Warnings = warnings };
    }

    private int[] ColumnsOf(ColumnRole role) => [.. Enumerable.Range(0, findings.Length).Where(column => findings[column].Role == role)];

    private Table BuildHistory()
    {
        var table = BuildWide();
        Require.That(
            table.ColumnNames?.All(Vocabulary.Date().IsMatch) != true,
            cells.Path,
            $"looks transposed: its header holds dates. It needs one row a time and one column a station");
        var times = RowTimes.Read(cells, ColumnsOf(ColumnRole.Time), options);
        if (options.Every is not null)
        {
            return Averaging.OntoSteps(table, Averaging.Steps(times, cells.Path, options), warnings, cells.Path);
        }

        var repeats = times is null ? 0 : times.Times.Length - times.Times.Distinct().Count();
        if (repeats > 0)
        {
            warnings.Add($"{cells.Path}: {Wording.Count(repeats, "row")} repeat an earlier time. Each counts; `every` would average them.");
        }

        return table with { Times = times?.Times, RowLabels = table.RowLabels ?? times?.Times.Select(TimeText.Format).ToArray() };
    }

    private Table BuildWide()
    {
        var stations = ColumnsOf(ColumnRole.Station);
        Require.That(stations.Length > 0, cells.Path, $"holds no numbers besides its labels. `columns` names the stations");
        var labelColumns = LabelColumns();
        string Label(int row) => string.Join(' ', labelColumns.Select(column => cells.Text(row, column)));
        string[]? labels = labelColumns.Length == 0 ? null : [.. Enumerable.Range(0, cells.RowCount).Select(Label)];
        SayWhatIsLeftOut(labelColumns);

        var reader = new ValueReader(cells, kind, options);
        var audit = new Audit(kind, options);
        foreach (var column in stations)
        {
            reader.Clean(column);
            audit.Examine(cells.Numbers.Column(column), () => cells.Name(column), row => Audit.Place(cells, row, column, labels?[row]));
        }

        warnings.AddRange(audit.Warnings(cells.Path));
        var isWhole = stations.Length == cells.ColumnCount;
        var names = cells.Headings is null && (isWhole || kind != TableKind.Readings || options.Columns.Count + options.Drop.Count == 0)
            ? null
            : Array.ConvertAll(stations, cells.Name);
        SayWhichAreNamesakes(names);
        return new Table((isWhole ? cells.Numbers : cells.Numbers.PickColumns(stations)).ToMatrix())
        {
            ColumnNames = names,
            RowLabels = labels,
            Coordinates = cells.Coordinates is { } places ? places with { X = places.X.Pick(stations), Y = places.Y.Pick(stations) } : null,
            LeftOut = isWhole ? [] : [.. Enumerable.Range(0, cells.ColumnCount).Except(stations).Select(cells.Name)],
        };
    }

    /// <summary>A history's rows go by their time, and other rows by their first label.</summary>
    private int[] LabelColumns()
    {
        var times = ColumnsOf(ColumnRole.Time);
        var labels = ColumnsOf(ColumnRole.Label);
        var byTime = times.Length > 0 && (kind == TableKind.Readings || labels.Length == 0);
        return byTime ? times : [.. labels.Take(1)];
    }

    private void SayWhatIsLeftOut(int[] labelColumns)
    {
        bool NeedsSaying(int column) => findings[column].Role != ColumnRole.Station
            && (findings[column].IsGuess || (findings[column].Role == ColumnRole.Label && !labelColumns.Contains(column)));
        var advice = kind == TableKind.Readings ? " `columns` overrules that." : "";
        foreach (var alike in Enumerable.Range(0, findings.Length).Where(NeedsSaying).GroupBy(column => findings[column]))
        {
            var what = alike.Key.Role == ColumnRole.Time ? "part of the time" : $"a {alike.Key.Role.ToString().ToLowerInvariant()}";
            var settle = advice.Length == 0 && alike.Contains(0) ? " `labels: no` overrules that." : advice;
            warnings.Add($"{cells.Path}: left out {Wording.List(alike.Select(cells.Name))} as {what}, since {alike.Key.Reason}.{settle}");
        }
    }

    private void SayWhichAreNamesakes(string[]? names)
    {
        var namesakes = names?.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key).ToList() ?? [];
        if (namesakes.Count > 0 && kind == TableKind.Readings)
        {
            warnings.Add($"{cells.Path}: several columns are named {Wording.List(namesakes)}.");
        }
    }

    private int[] FindSpoiltRows(Table table)
    {
        SortedSet<int> rows = [];
        var values = Dense.Of(table.Values).Values;
        for (var i = 0; i < values.Length && options.Missing.Count + options.MissingText.Count > 0; i++)
        {
            if (double.IsNaN(values[i]))
            {
                rows.Add(i % cells.RowCount);
            }
        }

        Require.That(rows.Count < cells.RowCount, cells.Path, $"has a gap in every member");
        if (rows.Count > 0)
        {
            var members = Wording.List(rows.Select(row => table.RowLabels?[row] ?? cells.RowPlace(row)));
            warnings.Add($"{cells.Path}: dropped {Wording.Count(rows.Count, "member")} with a gap: {members}.");
        }

        return [.. rows];
    }
}
