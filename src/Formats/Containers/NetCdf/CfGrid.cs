namespace Acuity.Formats;

/// <summary>Names and places the cells of a NetCDF variable by the coordinates along its dimensions, other than time.</summary>
internal sealed partial class CfGrid
{
    // Names carry the fewest decimals, within this range, that tell the coordinates apart.
    private const int LeastDecimals = 2;
    private const int MostDecimals = 8;

    private readonly CfSpace space;
    private readonly CfScope scope;
    private readonly CfDimension[] dimensions;
    private readonly CfVariable? latitude;
    private readonly CfVariable? longitude;
    private readonly CfVariable? x;
    private readonly CfVariable? y;

    public CfGrid(CfSpace space, CfScope scope)
    {
        this.space = space;
        this.scope = scope;
        dimensions = space.Dimensions;

        // A single value, such as a projection's origin, places only a single station.
        bool IsOnGrid(CfVariable other) => other.LiesOn(dimensions) && (other.Dimensions.Length > 0 || space.Count == 1);
        var coordinates = Array.FindAll(scope.Others, IsOnGrid);
        latitude = Array.Find(coordinates, IsLatitude);
        longitude = Array.Find(coordinates, IsLongitude);
        x = Array.Find(coordinates, other => IsAxis(other, "x"));
        y = Array.Find(coordinates, other => IsAxis(other, "y"));
        StationNames = coordinates.Where(other => other.Dimensions.Length <= 1 && CouldName(other)).MaxBy(other => (
            other.Text("cf_role").Length > 0,
            other.Text("standard_name") == "platform_name" || other.Dimensions.Any(dimension => dimension.Name == other.OwnName),
            Vocabulary.PlaceHeading().IsMatch(other.OwnName),
            other.Labels().Distinct().Count()));
    }

    /// <summary>The variable that names the stations, if there is one.</summary>
    public CfVariable? StationNames { get; }

    public static bool IsPlace(CfVariable variable) => IsLatitude(variable) || IsLongitude(variable);

    /// <summary>Whether a variable may name or place stations.</summary>
    public static bool Identifies(CfVariable variable) =>
        IsPlace(variable) || variable.ReadTexts is not null || variable.Text("cf_role").Length > 0;

    public string Describe()
    {
        var byPlace = latitude is null || longitude is null ? null : $"{latitude.OwnName} and {longitude.OwnName}";
        var listed = Wording.List(dimensions.Select(dimension => dimension.Name));
        var along = dimensions.Length == 0 ? "there is one station" : $"the stations lie along {listed}";
        return (StationNames?.OwnName ?? byPlace) is { } names ? $"{along}, named by {names}" : along;
    }

    public string[] Names(int[] cells)
    {
        List<string[]> parts = [];
        var named = new HashSet<CfDimension>();
        if (StationNames is { } stations)
        {
            var texts = stations.Labels();
            string Name(int offset) => texts[offset].Length > 0 ? texts[offset] : Invariant($"{stations.OwnName}={offset}");
            parts.Add(Array.ConvertAll(cells, cell => Name(space.Offset(cell, stations.Dimensions))));
            named.UnionWith(stations.Dimensions);
        }
        else if (latitude is not null && longitude is not null)
        {
            parts.Add(Spell(Values(latitude, cells), (size, value) => size + (value < 0 ? "S" : "N")));
            parts.Add(Spell(Values(longitude, cells), (size, value) => size + (value < 0 ? "W" : "E")));
            named.UnionWith(latitude.Dimensions.Concat(longitude.Dimensions));
        }

        foreach (var (axis, dimension) in dimensions.Index())
        {
            if (!named.Contains(dimension) && (dimension.Length > 1 || parts.Count == 0))
            {
                parts.Add(Spell(Along(axis, cells), (size, value) => dimension.Name + (value < 0 ? "=-" : "=") + size));
            }
        }

        return [.. cells.Select((_, k) => string.Join('_', parts.Select(part => part[k])))];
    }

    public Coordinates? Places(int[] cells)
    {
        if (latitude is not null && longitude is not null)
        {
            return new Coordinates(Values(longitude, cells), Values(latitude, cells), IsGeographic: true);
        }

        if (x is not null && y is not null)
        {
            return new Coordinates(Values(x, cells), Values(y, cells), IsGeographic: false);
        }

        var last = dimensions.Length - 1;
        return last < 1 ? null : new Coordinates(Along(last, cells), Along(last - 1, cells), IsGeographic: false);
    }

    [GeneratedRegex("^(degrees?_?n(orth)?|lat(itude)?|nav_lat)$", RegexOptions.IgnoreCase)]
    private static partial Regex LatitudeWord();

    [GeneratedRegex("^(degrees?_?e(ast)?|lon(g|gitude)?|nav_lon)$", RegexOptions.IgnoreCase)]
    private static partial Regex LongitudeWord();

    private static bool IsLatitude(CfVariable variable) => IsMarked(variable, LatitudeWord());

    private static bool IsLongitude(CfVariable variable) => IsMarked(variable, LongitudeWord());

    private static bool IsAxis(CfVariable variable, string axis) => variable.ReadNumbers is not null
        && (axis.Equals(variable.OwnName, StringComparison.OrdinalIgnoreCase)
            || variable.Text("standard_name") == $"projection_{axis}_coordinate");

    private static bool IsMarked(CfVariable variable, Regex word) => variable.ReadNumbers is not null
        && (word.IsMatch(variable.OwnName) || word.IsMatch(variable.Text("units")) || word.IsMatch(variable.Text("standard_name")));

    /// <summary>Each value as a word, made from its size without a sign and from the value itself.</summary>
    private static string[] Spell(double[] values, Func<string, double, string> word)
    {
        var distinct = values.Distinct().ToArray();
        for (var decimals = LeastDecimals; ; decimals++)
        {
            var format = "0." + new string('#', decimals);
            var words = distinct.ToDictionary(
                value => value, value => word(Math.Abs(value).ToString(format, CultureInfo.InvariantCulture), Math.Round(value, decimals)));
            if (decimals == MostDecimals || words.Values.Distinct().Count() == distinct.Length)
            {
                return Array.ConvertAll(values, value => words[value]);
            }
        }
    }

    /// <summary>Numbers name stations only where the file says so. A lone text must say so by its name at least.</summary>
    private static bool CouldName(CfVariable variable) =>
        (variable.Text("cf_role").Length > 0 && (variable.ReadTexts is not null || variable.ReadNumbers is not null))
        || (variable.ReadTexts is not null && (variable.Dimensions.Length > 0 || Vocabulary.PlaceHeading().IsMatch(variable.OwnName)));

    /// <summary>The coordinate along one dimension, or the index where it has none.</summary>
    private double[] Along(int axis, int[] cells) => scope.CoordinateOf(dimensions[axis]) is { ReadNumbers: not null } coordinate
        ? Values(coordinate, cells)
        : Array.ConvertAll(cells, cell => (double)space.Index(cell, dimensions[axis]));

    private double[] Values(CfVariable coordinate, int[] cells)
    {
        var values = coordinate.Unpack();
        return Array.ConvertAll(cells, cell => values[space.Offset(cell, coordinate.Dimensions)]);
    }
}
