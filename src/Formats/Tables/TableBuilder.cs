namespace Acuity.Formats;

/// <summary>Reads the data rows of a grid into numbers, and refuses any cell that it would have to guess at.</summary>
internal sealed class TableBuilder(Grid grid, Layout layout, TableKind kind, TableOptions options)
{
    private readonly List<double[]> rows = [];
    private readonly List<string> labels = [];
    private readonly List<string> warnings = [];
    private readonly bool[] isFilled = new bool[layout.Width];
    private readonly (Row Row, int Column)?[] firstGap = new (Row, int)?[layout.Width];

    public static Table Build(Grid grid, TableKind kind, TableOptions options) =>
        new TableBuilder(grid, new Layout(grid, kind, options), kind, options).Build();

    private Table Build()
    {
        warnings.AddRange(layout.Skipped.Select(row => $"{grid.Place(row)}: left out, since it lies above the data."));
        var isLabel = Enumerable.Range(0, layout.Width).Select(IsLabelColumn).ToArray();
        foreach (var row in grid.Rows.Where(row => row.Line >= layout.FirstLine && !row.IsComment && !IsAside(row)))
        {
            rows.Add(Parse(row, isLabel));
            labels.Add(row[Math.Max(0, layout.LabelColumn >= 0 ? layout.LabelColumn : Array.IndexOf(isLabel, true))]);
            Require.Cells(rows.Count, layout.Width, grid.Path);
        }

        Require.That(rows.Count > 0, grid.Path, $"holds no numbers");
        isLabel[0] |= !isLabel.Contains(true) && FirstColumnCountsRows();

        // A column with neither a name nor a value is a spacer.
        var columns = Enumerable.Range(0, layout.Width)
            .Where(column => !isLabel[column] && (isFilled[column] || Name(column).Length > 0))
            .ToArray();
        Require.That(columns.Length > 0, grid.Path, $"holds no numbers besides its labels");
        Check(columns, isLabel);
        return new Table(Matrix<double>.Build.Dense(rows.Count, columns.Length, (row, k) => rows[row][columns[k]]))
        {
            ColumnNames = layout.Names is null
                ? null
                : [.. columns.Select(column => Name(column) is { Length: > 0 } name ? name : Invariant($"column {column + 1}"))],
            RowLabels = isLabel.Contains(true) ? labels : null,
            Warnings = warnings,
        };
    }

    private string Name(int column) => layout.Names?[column] ?? "";

    private string Place(Row row, int column) =>
        Invariant($"{grid.Place(row)}, column {column + 1}") + (Name(column) is { Length: > 0 } name ? $" ({name})" : "");

    private bool IsLabelColumn(int column)
    {
        if (layout.IsText(column) || (column == 0 && options.Labels is not null))
        {
            return layout.IsText(column) || options.Labels == true;
        }

        var isIndex = column == 0 && layout.Width > 1 && layout.Names is not null && Vocabulary.IndexHeading().IsMatch(Name(column));
        return isIndex || (kind == TableKind.Readings && Vocabulary.TimeHeading().IsMatch(Name(column)));
    }

    /// <summary>A repeated header, a note or a row of totals.</summary>
    private bool IsAside(Row row)
    {
        if (layout.Header is { } header && row.Cells.AsSpan().SequenceEqual(header.Cells) && !header.Cells.All(grid.Numbers.IsNumber))
        {
            return true;
        }

        var label = row[Math.Max(0, layout.LabelColumn)];
        var isWords = row[0].Count(char.IsLetter) > 3 && !NumberStyle.IsGap(row[0]) && !grid.Numbers.IsNumber(row[0])
            && !Vocabulary.Date().IsMatch(row[0]);
        var isNote = isWords && layout.Width > 1 && (row.FilledWidth == 1 || !Array.Exists(row.Cells, grid.Numbers.IsNumber))
            && (row.Cells.Length != layout.Width
                || (row.FilledWidth == 1 && !(layout.LabelsAreTimes && kind == TableKind.Readings && Vocabulary.HasDigit(label))));
        var isSummary = (kind != TableKind.Matrix || layout.LabelColumn < 0 || layout.LabelsAreTimes)
            && (Vocabulary.SummaryLabel().IsMatch(label) || Vocabulary.SummaryLabel().IsMatch(row[0]));
        if (isNote || isSummary)
        {
            warnings.Add($"{grid.Place(row)}: left out as {(isSummary ? "a summary row" : "a note")}.");
        }

        return isNote || isSummary;
    }

    private double[] Parse(Row row, bool[] isLabel)
    {
        if (row.Cells.Length < layout.Width || row.FilledWidth > layout.Width)
        {
            var count = Math.Min(row.Cells.Length, Math.Max(row.FilledWidth, layout.Width));
            throw new InputException(grid.Place(row), Invariant($"has {count} cells, but the other rows have {layout.Width}"));
        }

        var values = new double[layout.Width];
        for (var column = 0; column < values.Length; column++)
        {
            var cell = row.Cells[column];
            isFilled[column] |= cell.Length > 0;
            if (!isLabel[column] && !grid.Numbers.TryParse(cell, out values[column]))
            {
                var hint = NumberStyle.IsNumberInAnyStyle(cell) ? " with the decimal mark of the other cells (see --decimal)" : "";
                values[column] = NumberStyle.IsGap(cell)
                    ? double.NaN
                    : throw new InputException(Place(row, column), $"{InputFile.Quote(cell)} is not a number{hint}");
                firstGap[column] ??= (row, column);
            }
            else if (kind != TableKind.Matrix && !(Math.Abs(values[column]) <= Limits.Magnitude))
            {
                throw Require.Unusable(values[column], Place(row, column));
            }
        }

        return values;
    }

    /// <summary>Times written as plain numbers, under no heading that gives them away.</summary>
    private bool FirstColumnCountsRows()
    {
        if (kind != TableKind.Readings || options.Labels is not null || layout.Width == 1 || rows.Count < 8)
        {
            return false;
        }

        var steps = rows.Zip(rows.Skip(1), (before, after) => after[0] - before[0]).ToArray();
        if (!steps.All(step => step > 0) && !steps.All(step => step < 0))
        {
            return false;
        }

        Require.That(
            2 * steps.Count(step => Math.Abs(step - steps[steps.Length / 2]) <= 0.01 * Math.Abs(step)) > steps.Length,
            $"{grid.Path}, column 1",
            $"only ever moves one way, so it could be a time or a station. Settle it with --labels yes or --labels no");
        warnings.Add($"{grid.Path}, column 1: taken as times, since it moves in equal steps. If it is a station, say --labels no.");
        return true;
    }

    private void Check(int[] columns, bool[] isLabel)
    {
        if (kind != TableKind.Readings
            && columns.Select(column => firstGap[column]).FirstOrDefault(gap => gap is not null) is var (row, at))
        {
            var what = row[at].Length == 0 ? "is empty" : $"is {InputFile.Quote(row[at])}";
            throw new InputException(Place(row, at), $"{what}, but a number is needed. Only readings may have gaps");
        }

        var extra = Enumerable.Range(0, layout.Width)
            .Where(column => isLabel[column] && Name(column).Length > 0 && !Vocabulary.TimeHeading().IsMatch(Name(column)));
        if (isLabel.Count(label => label) > 1)
        {
            warnings.AddRange(
                extra.Select(column => Invariant($"{grid.Path}, column {column + 1} ({Name(column)}): left out, since it holds text.")));
            Require.That(
                kind != TableKind.Readings || columns.Length > 1 || 2 * labels.Distinct().Count() > labels.Count,
                grid.Path,
                $"seems to hold one reading a row. Pivot it to one row a time and one column a station");
        }

        Require.That(
            kind != TableKind.Readings || !columns.All(column => Vocabulary.Date().IsMatch(Name(column))),
            grid.Path,
            $"looks transposed: its header holds dates. It needs one row a time and one column a station");
    }
}
