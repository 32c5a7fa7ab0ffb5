namespace Acuity.Formats;

/// <summary>Some places, the value at each, and the values' unit where the file gives one.</summary>
internal sealed record Survey(PlaceList Places, double[] Values, string? Unit);

/// <summary>A table with one row a place: its coordinates, perhaps its name and, in a survey, its value.</summary>
internal sealed class PlaceTable
{
    private readonly Cells cells;
    private readonly CoordinateColumns columns;
    private readonly ICollection<string> warnings;
    private readonly int nameColumn;

    private PlaceTable(Cells cells, Coordinates? frame, ICollection<string> warnings)
    {
        this.cells = cells;
        this.warnings = warnings;
        FieldChecks.Count(cells.RowCount, cells.Path);
        columns = new CoordinateColumns(cells, frame);
        nameColumn = NameColumn();
        cells.Remarks.Warnings.ForEach(warnings.Add);
    }

    /// <summary>The places in a table or a GeoJSON file, in the same kind of coordinates as the frame, if any.</summary>
    public static PlaceList Read(string path, Coordinates? frame, TableOptions options, ICollection<string> warnings)
    {
        PlaceList PlacesIn(Cells cells) => new PlaceTable(cells, frame, warnings).Places();
        if (Attachments.Cells(path, TableKind.Matrix, Plain(options)) is { } attached)
        {
            return PlacesIn(attached);
        }

        return InputFile.Read(path, stream => GeoJson.Is(stream)
            ? new GeoJson(stream, path, frame, warnings).Points()
            : PlacesIn(Container.Open(stream, path, TableKind.Matrix, Plain(options))));
    }

    /// <summary>The places of a survey, with NaN for one that has no value.</summary>
    public static Survey ReadSurvey(string path, TableOptions options, ICollection<string> warnings)
    {
        var own = Plain(options) with { MissingText = options.MissingText, Sheet = options.Sheet };
        var table = new PlaceTable(TableFiles.ReadCells(path, TableKind.Matrix, own), null, warnings);
        var column = table.ValueColumn(options.Variable);
        var values = table.Values(column, options);
        var places = table.Places();

        // Two samples may be taken at one place, and under one name.
        var seen = new NameIndex(places.Names);
        string Numbered(string name, int row)
        {
            var earlier = seen.FindAll(name).IndexOf(row);
            return earlier > 0 ? Invariant($"{name} ({earlier + 1})") : name;
        }

        string[] names = [.. places.Names.Select(Numbered)];
        var renamed = names.Where((name, row) => name != places.Names[row]).ToList();
        if (renamed.Count > 0)
        {
            warnings.Add($"{path}: each row is a sample of its own, so a name that repeats is numbered: {Wording.List(renamed)}.");
        }

        return new Survey(places with { Names = names }, values, table.UnitOf(column));
    }

    private static TableOptions Plain(TableOptions options) => new() { DecimalComma = options.DecimalComma };

    /// <summary>The column that is headed as a name, or else the first with nothing but words that all differ; or −1.</summary>
    private int NameColumn()
    {
        bool IsHeaded(int column) => Vocabulary.PlaceHeading().IsMatch(cells.Heading(column));
        bool AllDiffer(int column) => cells.GroupsOf(column).FirstRows.Length == cells.RowCount;
        bool AreWords(int column) => cells.RowsWithWords(column).Count() == cells.RowCount && AllDiffer(column);
        var headed = columns.Others.Where(IsHeaded).OrderByDescending(AllDiffer).ThenByDescending(cells.HasWords);
        return headed.Concat(columns.Others.Where(AreWords)).FirstOrDefault(-1);
    }

    private PlaceList Places()
    {
        var rows = Lists.Indices(cells.RowCount);
        var places = columns.Read(rows);
        foreach (var row in rows.Where(row => !places.IsKnown(row)))
        {
            throw new InputException(cells.Place(row, double.IsNaN(places.X[row]) ? columns.East : columns.North), "has no coordinate");
        }

        string Name(int row) => nameColumn >= 0 && cells.Text(row, nameColumn) is { Length: > 0 } name
            ? name
            : PlaceList.NameOf(places.X[row], places.Y[row], places.IsGeographic);
        return new PlaceList(cells.Path, Array.ConvertAll(rows, Name), places);
    }

    private string? UnitOf(int column)
    {
        var unit = cells.Units.GetValueOrDefault(column) ?? ReadingUnits.InBrackets(cells.Heading(column));
        return Units.IsKnown(unit) ? unit : null;
    }

    private double[] Values(int column, TableOptions options)
    {
        foreach (var row in cells.RowsWithWords(column))
        {
            var word = Wording.Quote(cells.Text(row, column));
            throw new InputException(cells.Place(row, column), $"{word} is not a number. If it stands for a gap, say so with `missing`");
        }

        var values = cells.Numbers.Column(column).ToArray();
        foreach (var code in options.Missing)
        {
            values.AsSpan().Replace(code, double.NaN);
        }

        Require.That(values.Any(double.IsFinite), cells.ColumnPlace(column), $"holds no value");
        foreach (var row in Lists.Where(values.Length, row => Math.Abs(values[row]) > Limits.Magnitude))
        {
            throw Require.Unusable(values[row], cells.Place(row, column));
        }

        var audit = new Audit(TableKind.Readings, new TableOptions { AreNewReadings = true });
        audit.Examine(values, Tally.Of(values), () => cells.Name(column), cells.RowPlace);
        audit.Warnings(cells.Path).ToList().ForEach(warnings.Add);
        return values;
    }

    /// <summary>A column without a heading numbers the rows, as pandas and R write it.</summary>
    private int ValueColumn(string? variable)
    {
        bool CouldBe(int column) => column != nameColumn && cells.Heading(column).Length > 0 && cells.DistinctNumbers(column).Any();
        var possible = Array.FindAll(columns.Others, CouldBe);
        var headings = Array.ConvertAll(possible, cells.Heading);
        Require.That(possible.Length > 0, cells.Path, $"needs a column of values, beside the coordinates");
        if (variable is null)
        {
            Require.That(possible.Length == 1, cells.Path, $"has several values: {Wording.List(headings)}. Choose one by `variable`");
            return possible[0];
        }

        var chosen = new NameIndex(headings).Find(variable);
        Require.That(chosen is not null, cells.Path, $"has no column {Wording.Quote(variable)}. {Wording.Suggest(variable, headings)}");
        return possible[chosen!.Value];
    }
}
