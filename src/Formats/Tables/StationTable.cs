using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>A table of the devices' names and places. Only those three columns are looked at.</summary>
internal sealed partial class StationTable(Cells cells, JointPrior prior)
{
    private const double MostLatitude = 90;
    private const double MostLongitude = 360;

    private readonly string[] devices = [.. Enumerable.Range(0, prior.DeviceCount).Select(prior.SensorName)];

    public Coordinates Read(ICollection<string> warnings)
    {
        var isGeographic = Column(Vocabulary.Latitude()) >= 0 && Column(Vocabulary.Longitude()) >= 0;
        var east = Column(isGeographic ? Vocabulary.Longitude() : Easting());
        var north = Column(isGeographic ? Vocabulary.Latitude() : Northing());
        Require.That(east >= 0 && north >= 0, cells.Path, $"needs a header with the columns name, lat and lon, or name, x and y");

        var (names, rows) = FindNames(east, north);
        var places = new Coordinates(
            Array.ConvertAll(rows, row => Value(row, east, isGeographic ? MostLongitude : Limits.Magnitude)),
            Array.ConvertAll(rows, row => Value(row, north, isGeographic ? MostLatitude : Limits.Magnitude)),
            isGeographic);

        var absent = devices.Where((_, device) => double.IsNaN(places.X[device] + places.Y[device])).ToList();
        Require.That(absent.Count < devices.Length, cells.Path, $"names none of the problem's sensors, such as {devices[0]}");
        if (absent.Count > 0)
        {
            var unused = names.Where((_, row) => !rows.Contains(row)).ToList();
            var hint = unused.Count == 0 ? "" : $" The nearest unused name to {absent[0]} is '{Wording.Nearest(absent[0], unused)}'.";
            warnings.Add($"{cells.Path}: has no coordinates for {Wording.List(absent)}.{hint}");
        }

        return places;
    }

    [GeneratedRegex(@"(?<!\p{L})(x|east|easting)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Easting();

    [GeneratedRegex(@"(?<!\p{L})(y|north|northing)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Northing();

    private int Column(Regex heading) => Enumerable.Range(0, cells.ColumnCount).FirstOrDefault(k => heading.IsMatch(cells.Heading(k)), -1);

    /// <summary>The column that names most of the devices, and each device's row in it, or −1.</summary>
    private (string[] Names, int[] Rows) FindNames(int east, int north)
    {
        var best = (Names: Array.Empty<string>(), Rows: Array.ConvertAll(devices, _ => -1));
        foreach (var column in Enumerable.Range(0, cells.ColumnCount).Except([east, north]))
        {
            string[] names = [.. Enumerable.Range(0, cells.RowCount).Select(row => cells.Text(row, column))];
            var index = new NameIndex(names);
            var rows = Array.ConvertAll(devices, device => OnlyPlace(index.FindAll(device), east, north));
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

    private double Value(int row, int column, double most)
    {
        if (row < 0 || cells.Text(row, column).Length == 0)
        {
            return double.NaN;
        }

        var value = cells.Numbers[row, column];
        Require.That(!double.IsNaN(value), cells.Place(row, column), $"{Wording.Quote(cells.Text(row, column))} is not a number");
        return Require.Between(value, -most, most, cells.Place(row, column));
    }
}
