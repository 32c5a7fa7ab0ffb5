namespace Acuity.Formats;

/// <summary>A table of later readings, with its columns bound to the sensors of a network.</summary>
internal sealed class NewReadings(string path, LoadedPrior source, IReadOnlyList<int> sensors, NamedValues? names = null)
{
    private readonly NamedValues known = names ?? source.Sensors();

    /// <summary>The last so many of the wanted columns are a model's inputs, which must be there.</summary>
    public int Inputs { get; init; }

    public static TableOptions OptionsFrom(TableOptions given) => given with { Columns = [], Drop = [], AreNewReadings = true };

    /// <summary>The file is opened once, since it may be a pipe.</summary>
    public Table Read(TableOptions given) => Read(TableFiles.Open([path], TableKind.Readings, OptionsFrom(given)), OptionsFrom(given));

    public Table Read(TableFiles files, TableOptions options)
    {
        var cells = files.Opened[0].Cells;
        var table = ReadTable(files, options with { Join = options.Join && files.Opened.Count > 1 });
        List<string> warnings = [.. table.Warnings];
        var columns = Bind(table, files, warnings);
        var places = PlacesOfRows(cells, table, warnings, out var rowCount);

        var values = Dense.Filled(rowCount, sensors.Count, double.NaN);
        foreach (var k in Lists.Where(columns.Length, k => columns[k] >= 0))
        {
            for (var row = 0; row < places.Length; row++)
            {
                values[places[row], k] = table.Values[row, columns[k]];
            }
        }

        var surveyed = Lists.Where(columns.Length, k => columns[k] < 0 && IsSurveyed(sensors[k]));
        Array.ForEach(surveyed, k => values.Column(k).Fill(source.Prior.Source.Survey![sensors[k]]));
        if (surveyed.Length > 0)
        {
            warnings.Add($"{path}: has no column for {Wording.Count(surveyed.Length, "surveyed place")}, so the survey's values are used.");
        }

        return new Table(values.ToMatrix())
        {
            ColumnNames = known.Names.Pick(sensors),
            RowLabels = table.RowLabels,
            Times = table.Times,
            Warnings = [.. warnings, .. SayWhatIsFarOutside(values)],
        };
    }

    private bool IsSurveyed(int sensor) => sensor < source.Prior.Source.Survey?.Count;

    /// <summary>A reading further outside its history than that is wide is likelier in another unit than true.</summary>
    private IEnumerable<string> SayWhatIsFarOutside(Dense values)
    {
        List<string> far = [];
        var hasNewPlaces = sensors.Any(sensor => !(sensor < source.History?.Values.ColumnCount));
        var everywhere = hasNewPlaces ? Tally.Of(PastValues()) : default;
        for (var k = 0; k < sensors.Count; k++)
        {
            var hasHistory = sensors[k] < source.History?.Values.ColumnCount;
            var past = hasHistory ? Tally.Of(Dense.Of(source.History!.Values).Column(sensors[k])) : everywhere;
            var now = Tally.Of(values.Column(k));
            var range = past.Highest - past.Lowest;
            if (range > 0 && (now.Lowest < past.Lowest - range || now.Highest > past.Highest + range))
            {
                var extreme = now.Highest > past.Highest + range ? now.Highest : now.Lowest;
                far.Add(Invariant($"{extreme} in {known.Names[sensors[k]]} ({past.Lowest:G4} to {past.Highest:G4})"));
            }
        }

        return far.Count == 0 ? [] : [$"{path}: far outside the history: {Wording.List(far)}. Check the units."];
    }

    /// <summary>A new place is held against all that was read anywhere.</summary>
    private ReadOnlySpan<double> PastValues() =>
        source.History is { } history ? Dense.Of(history.Values).Values : source.Prior.Source.Survey?.ToArray();

    /// <summary>Rows without labels are known by their place alone, so an empty row among them keeps its place, as a row of gaps.</summary>
    private static int[] PlacesOfRows(Cells cells, Table table, List<string> warnings, out int rowCount)
    {
        var empty = cells.EmptyLines;
        var where = $"{cells.Path}, {cells.RowWord} {Wording.List(empty.Select(line => Invariant($"{line}")))}";
        rowCount = table.Values.RowCount;
        if (empty.Count == 0)
        {
            return Lists.Indices(rowCount);
        }

        if (table.RowLabels is not null)
        {
            warnings.Add($"{where}: left out as having neither a time nor a reading.");
            return Lists.Indices(rowCount);
        }

        warnings.Add($"{where}: empty, and taken as a row of gaps.");
        int[] lines = [.. cells.Lines!.Concat(empty).Order()];
        rowCount = lines.Length;
        return [.. cells.Lines!.Select(line => Array.BinarySearch(lines, line))];
    }

    /// <summary>A few new rows say little of a column's role, so a column that has a sensor's name is taken as its readings.</summary>
    private Table ReadTable(TableFiles files, TableOptions given)
    {
        var isUpright = files.Opened[0].Cells.Headings?.Any(heading => known.Find(heading).Count > 0) == true;
        var options = given with { Transpose = given.Transpose && !isUpright };
        var inspection = TableFile.Inspect(files, TableKind.Readings, options);
        var named = inspection.Columns.Where(column => known.Find(column.Name).Intersect(sensors).Any()).ToList();
        if (named.Count > 0 && (inspection.Table is null || named.Exists(column => column.Role != ColumnRole.Station)))
        {
            var stated = options with { Columns = named.ConvertAll(column => column.Name), LongColumns = null };
            return TableFile.Build(files, TableKind.Readings, stated);
        }

        return inspection.Table ?? throw inspection.Refusal!;
    }

    /// <summary>For each sensor, its column or −1: by its name, or else by a label that holds its name, or else by position.</summary>
    private int[] Bind(Table table, TableFiles files, List<string> warnings)
    {
        var labels = table.ColumnNames ?? [];
        var held = new HeldNames(known.Known);
        string[] resolved = [.. held.Resolve(labels).Select((name, k) => known.Find(labels[k]).Count > 0 ? labels[k] : name)];
        if (known.KnowsAny(resolved))
        {
            HeldNames.Say(labels, resolved, path, warnings);
            return ByName(resolved, warnings);
        }

        // A file of one station may name it in a column, above its readings or, among files that are joined, by its own name.
        var site = table.Site ?? (source.Options?.Join == true ? Path.GetFileNameWithoutExtension(path) : "");
        if (table.Values.ColumnCount == 1 && held.In(site) is [var station])
        {
            return ByName([station], warnings);
        }

        RefuseStationsInRows(files.Opened[0].Cells);
        foreach (var label in labels)
        {
            var meant = held.In(label);
            Require.That(meant.Count < 2, path, $"has a column {Wording.Quote(label)}, which could be {string.Join(" or ", meant)}");
            Require.That(meant.Count < 1, path, $"has more than one column that could be {meant.FirstOrDefault()}");
        }

        return ByPosition(table, warnings);
    }

    private void RefuseStationsInRows(Cells cells)
    {
        foreach (var column in cells.Texts.Columns)
        {
            var named = Array.Find(cells.DistinctTexts(column), text => known.Find(text).Count > 0);
            Require.That(
                named is null,
                cells.ColumnPlace(column),
                $"names the station {named}, so the columns are not taken by position. Give each station a column, or see `long`");
        }
    }

    private int[] ByName(IReadOnlyList<string> labels, List<string> warnings)
    {
        Dictionary<int, int> columnOfSensor = [];
        List<string> unused = [];
        foreach (var (column, name) in labels.Index())
        {
            // A name that repeats, as a device's does at every step, pairs up in order.
            var meant = known.Find(name);
            var free = meant.FindIndex(sensor => !columnOfSensor.ContainsKey(sensor));
            Require.That(meant.Count == 0 || free >= 0, path, $"has more than one column named {Wording.Quote(name)}");
            if (free >= 0)
            {
                columnOfSensor[meant[free]] = column;
            }

            if (free < 0 || !sensors.Contains(meant[free]))
            {
                unused.Add(name);
            }
        }

        RequireTheInputs(columnOfSensor.ContainsKey);
        var unbound = sensors.Where(sensor => !columnOfSensor.ContainsKey(sensor)).ToList();
        Require.That(
            unbound.Count < sensors.Count - Inputs || unbound.Count == 0,
            path,
            $"has none of the design's sensors: {Wording.List(known.Names.Pick(unbound))}");
        var absent = unbound.Where(sensor => !IsSurveyed(sensor)).Select(sensor => known.Names[sensor]).ToList();
        if (absent.Count > 0)
        {
            var hint = unused.Count == 0 ? "" : $" The nearest unused name to {absent[0]} is '{Wording.Nearest(absent[0], unused)}'.";
            warnings.Add($"{path}: has no column for {Wording.List(absent)}, which counts as a gap in every row.{hint}");
        }

        if (unused.Count > 0)
        {
            warnings.Add($"{path}: left out {Wording.List(unused)}, which the design does not use.");
        }

        return [.. sensors.Select(sensor => columnOfSensor.GetValueOrDefault(sensor, -1))];
    }

    private void RequireTheInputs(Func<int, bool> isBound)
    {
        var absent = sensors.TakeLast(Inputs).Where(input => !isBound(input)).Select(input => known.Names[input]).ToList();
        Require.That(absent.Count == 0, path, $"has no column for the model's input {Wording.List(absent)}");
    }

    private int[] ByPosition(Table table, List<string> warnings)
    {
        RequireTheInputs(_ => false);
        var width = table.Values.ColumnCount;
        var isWhole = width == known.Names.Count;
        Require.That(
            isWhole || width == sensors.Count,
            path,
            $"names none of the design's sensors ({Wording.List(known.Names.Pick(sensors))}), and has {width} columns");
        warnings.Add(
            $"{path}: names no sensor, so its columns are taken by position, as {(isWhole ? "all candidates" : "the design's sensors")}.");
        return isWhole ? [.. sensors] : Lists.Indices(width);
    }
}
