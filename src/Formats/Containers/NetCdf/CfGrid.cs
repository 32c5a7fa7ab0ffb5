using System.Text.RegularExpressions;

namespace Acuity.Formats;

/// <summary>Names and places the cells of a NetCDF variable by the coordinates along its dimensions, other than time.</summary>
internal sealed partial class CfGrid
{
    // Names carry the fewest decimals, within this range, that tell the coordinates apart.
    private const int LeastDecimals = 2;
    private const int MostDecimals = 8;

    private readonly CfDimension[] dimensions;
    private readonly GridShape shape;
    private readonly CfVariable[] coordinates;
    private readonly CfVariable? latitude;
    private readonly CfVariable? longitude;

    public CfGrid(CfDimension[] dimensions, IReadOnlyList<CfVariable> variables)
    {
        this.dimensions = dimensions;
        shape = new GridShape(Array.ConvertAll(dimensions, dimension => (int)dimension.Length));
        coordinates = [.. variables.Where(LiesOnGrid)];
        latitude = Array.Find(coordinates, IsLatitude);
        longitude = Array.Find(coordinates, IsLongitude);
    }

    public static bool IsPlace(CfVariable variable) => IsLatitude(variable) || IsLongitude(variable);

    public string[] Names(int[] cells)
    {
        List<string[]> parts = [];
        var named = new HashSet<CfDimension>();
        if (StationNames() is { } stations)
        {
            var texts = stations.ReadTexts!();
            parts.Add(Array.ConvertAll(cells, cell => texts[Offset(stations, cell)].Trim()));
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

        var last = dimensions.Length - 1;
        return last < 1 ? null : new Coordinates(Along(last, cells), Along(last - 1, cells), IsGeographic: false);
    }

    [GeneratedRegex("^(degrees?_?n(orth)?|lat(itude)?|nav_lat)$", RegexOptions.IgnoreCase)]
    private static partial Regex LatitudeWord();

    [GeneratedRegex("^(degrees?_?e(ast)?|lon(g|gitude)?|nav_lon)$", RegexOptions.IgnoreCase)]
    private static partial Regex LongitudeWord();

    private static bool IsLatitude(CfVariable variable) => IsMarked(variable, LatitudeWord());

    private static bool IsLongitude(CfVariable variable) => IsMarked(variable, LongitudeWord());

    private static bool IsMarked(CfVariable variable, Regex word) => variable.ReadNumbers is not null
        && (word.IsMatch(variable.Name) || word.IsMatch(variable.Text("units")) || word.IsMatch(variable.Text("standard_name")));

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

    private bool LiesOnGrid(CfVariable variable) => variable.Dimensions.Length > 0
        && variable.Dimensions.All(dimensions.Contains)
        && variable.Dimensions.Distinct().Count() == variable.Dimensions.Length;

    private CfVariable? StationNames() => coordinates
        .Where(variable => variable.ReadTexts is not null && variable.Dimensions.Length == 1)
        .MaxBy(variable => (variable.Text("cf_role").Length > 0, variable.Name == variable.Dimensions[0].Name));

    /// <summary>The coordinate along one dimension, or the index where it has none.</summary>
    private double[] Along(int axis, int[] cells) =>
        CfDataset.CoordinateOf(dimensions[axis], coordinates) is { ReadNumbers: not null } coordinate
            ? Values(coordinate, cells)
            : Array.ConvertAll(cells, cell => (double)shape.Index(cell, axis));

    private double[] Values(CfVariable coordinate, int[] cells)
    {
        var values = coordinate.Unpack();
        return Array.ConvertAll(cells, cell => values[Offset(coordinate, cell)]);
    }

    private int Offset(CfVariable coordinate, int cell)
    {
        var offset = 0;
        foreach (var dimension in coordinate.Dimensions)
        {
            offset = (offset * (int)dimension.Length) + shape.Index(cell, Array.IndexOf(dimensions, dimension));
        }

        return offset;
    }
}
