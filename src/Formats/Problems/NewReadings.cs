namespace Acuity.Formats;

/// <summary>A table of later readings, with its columns bound to the sensors of a network.</summary>
internal sealed class NewReadings(string path, LoadedPrior source, IReadOnlyList<int> sensors)
{
    private readonly NamedValues known = source.Sensors();

    public Table Read(TableOptions options)
    {
        var table = ReadTable(options with { Columns = [], Drop = [] });
        List<string> warnings = [.. table.Warnings];
        var columns = table.ColumnNames is { } names && known.KnowsAny(names) ? ByName(names, warnings) : ByPosition(table, warnings);
        var given = Dense.Of(table.Values);
        var values = new Dense(given.Rows, sensors.Count);
        values.Values.Fill(double.NaN);
        foreach (var k in Lists.Where(columns.Length, k => columns[k] >= 0))
        {
            given.Column(columns[k]).CopyTo(values.Column(k));
        }

        return new Table(values.ToMatrix())
        {
            ColumnNames = known.Names.Pick(sensors),
            RowLabels = table.RowLabels,
            Times = table.Times,
            Warnings = warnings,
        };
    }

    /// <summary>A few new rows say little of a column's role, so a column that has a sensor's name is taken as its readings.</summary>
    private Table ReadTable(TableOptions options)
    {
        var inspection = TableFile.Inspect(path, TableKind.Readings, options);
        var named = inspection.Columns.Where(column => known.Find(column.Name).Intersect(sensors).Any()).ToList();
        if (named.Count > 0 && (inspection.Table is null || named.Exists(column => column.Role != ColumnRole.Station)))
        {
            return TableFile.Read(
                path, TableKind.Readings, options with { Columns = named.ConvertAll(column => column.Name), LongColumns = null });
        }

        return inspection.Table ?? throw inspection.Refusal!;
    }

    private int[] ByName(IReadOnlyList<string> names, List<string> warnings)
    {
        Dictionary<int, int> columnOfSensor = [];
        List<string> unused = [];
        foreach (var (column, name) in names.Index())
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

        var absent = sensors.Where(sensor => !columnOfSensor.ContainsKey(sensor)).Select(sensor => known.Names[sensor]).ToList();
        Require.That(absent.Count < sensors.Count || absent.Count == 0, path, $"has none of the design's sensors: {Wording.List(absent)}");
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

    private int[] ByPosition(Table table, List<string> warnings)
    {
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
