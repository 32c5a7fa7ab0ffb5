namespace Acuity.Formats;

/// <summary>Makes the table of a matrix or an ensemble, whose rows stay as the file has them.</summary>
internal sealed class TableBuilder(Columns columns, TableKind kind)
{
    private readonly Cells cells = columns.Cells;
    private readonly TableOptions options = columns.Options;
    private readonly List<string> warnings = [.. columns.Cells.Remarks.Warnings];

    public Table Build()
    {
        var stations = columns.Stations();
        var labelColumns = columns.Labels();
        var labels = labelColumns.Length == 0 ? cells.RowLabels : Lists.Of(cells.RowCount, row => cells.Text(row, labelColumns));
        warnings.AddRange(columns.SayWhatIsLeftOut());

        var reader = new ValueReader(cells, kind, options);
        var audit = new Audit(kind, options);
        foreach (var column in stations)
        {
            reader.Clean(column);
            var values = cells.Numbers.Column(column);
            audit.Examine(values, cells.TallyOf(column), () => cells.Name(column), row => Audit.Place(cells, row, column, labels?[row]));
        }

        warnings.AddRange(audit.Warnings(cells.Path));
        var isWhole = stations.Length == cells.ColumnCount;
        var table = new Table((isWhole ? cells.Numbers : cells.Numbers.PickColumns(stations)).ToMatrix())
        {
            ColumnNames = cells.Headings is null ? null : Array.ConvertAll(stations, cells.Name),
            RowLabels = labels,
            Coordinates = cells.Coordinates is { } places ? places with { X = places.X.Pick(stations), Y = places.Y.Pick(stations) } : null,
            LeftOut = isWhole ? [] : [.. Enumerable.Range(0, cells.ColumnCount).Except(stations).Select(cells.Name)],
        };
        return table with { SpoiltRows = kind == TableKind.Ensemble ? FindSpoiltRows(table) : [], Warnings = warnings };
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
