namespace Acuity.Formats;

/// <summary>A table of the devices' names and places. Only those three columns are looked at.</summary>
internal sealed class StationTable(Cells cells, IReadOnlyList<string> devices, Func<int, string>? otherName)
{
    /// <summary>A channel that the table lacks may be found by another name: that of its device.</summary>
    public static Coordinates Read(
        string path, IReadOnlyList<string> devices, TableOptions options, ICollection<string> warnings, Func<int, string>? otherName = null)
    {
        var cells = TableFiles.ReadCells(path, TableKind.Matrix, new TableOptions { DecimalComma = options.DecimalComma });
        return new StationTable(cells, devices, otherName).Read(warnings);
    }

    private Coordinates Read(ICollection<string> warnings)
    {
        var columns = new CoordinateColumns(cells);
        var (names, rows) = FindNames(columns.East, columns.North);
        var places = columns.Read(rows);

        var absent = devices.Where((_, device) => !places.IsKnown(device)).ToList();
        Require.That(absent.Count < devices.Count, cells.Path, $"names none of the problem's sensors, such as {devices[0]}");
        if (absent.Count > 0)
        {
            var used = rows.ToHashSet();
            var unused = names.Where((_, row) => !used.Contains(row)).ToList();
            var hint = unused.Count == 0 ? "" : $" The nearest unused name to {absent[0]} is '{Wording.Nearest(absent[0], unused)}'.";
            warnings.Add($"{cells.Path}: has no coordinates for {Wording.List(absent)}.{hint}");
        }

        return places;
    }

    /// <summary>The column that names most of the devices, and each device's row in it, or −1.</summary>
    private (string[] Names, int[] Rows) FindNames(int east, int north)
    {
        var best = (Names: Array.Empty<string>(), Rows: Lists.Of(devices.Count, _ => -1));
        foreach (var column in Enumerable.Range(0, cells.ColumnCount).Except([east, north]))
        {
            string[] names = [.. Enumerable.Range(0, cells.RowCount).Select(row => cells.Text(row, column))];
            var index = new NameIndex(names);
            List<int> RowsOf(int device) =>
                index.FindAll(devices[device]) is { Count: > 0 } own ? own : index.FindAll(otherName?.Invoke(device) ?? devices[device]);
            var rows = Lists.Of(devices.Count, device => OnlyPlace(RowsOf(device), east, north));
            if (rows.Count(row => row >= 0) > best.Rows.Count(row => row >= 0))
            {
                best = (names, rows);
            }
        }

        return best;
    }

    private int OnlyPlace(List<int> rows, int east, int north)
    {
        foreach (var row in rows.Skip(1))
        {
            var isSame = cells.Text(row, east) == cells.Text(rows[0], east) && cells.Text(row, north) == cells.Text(rows[0], north);
            Require.That(
                isSame, $"{cells.Path}, {cells.RowPlace(row)}", $"gives another place to the station of {cells.RowPlace(rows[0])}");
        }

        return rows.FirstOrDefault(-1);
    }
}
