namespace Acuity.Formats;

/// <summary>The two columns of a table that say where each row is.</summary>
internal sealed partial class CoordinateColumns
{
    private readonly Cells cells;

    /// <summary>Finds the columns. In a table with both kinds of coordinates, the frame's kind is taken.</summary>
    public CoordinateColumns(Cells cells, Coordinates? frame = null)
    {
        this.cells = cells;
        int[] degrees = [Column(Vocabulary.Longitude()), Column(Vocabulary.Latitude())];
        int[] plane = [Column(Easting()), Column(Northing())];
        var hasDegrees = degrees.Min() >= 0;
        var hasPlane = plane.Min() >= 0 && plane[0] != plane[1];
        Require.That(hasDegrees || hasPlane, cells.Path, $"needs a header with the columns name, lat and lon, or name, x and y");
        IsGeographic = hasDegrees && !(hasPlane && frame?.IsGeographic == false);
        East = (IsGeographic ? degrees : plane)[0];
        North = (IsGeographic ? degrees : plane)[1];
        Others = [.. Lists.Indices(cells.ColumnCount).Except(hasDegrees ? degrees : []).Except(hasPlane ? plane : [])];
    }

    public bool IsGeographic { get; }

    public int East { get; }

    public int North { get; }

    /// <summary>The columns that hold no coordinate of either kind.</summary>
    public int[] Others { get; }

    /// <summary>Refuses degrees that are out of range, with the likely cause.</summary>
    public static void CheckDegrees(double longitude, double latitude, Func<string> place)
    {
        if (Math.Abs(longitude) > Coordinates.MostLongitude || Math.Abs(latitude) > Coordinates.MostLatitude)
        {
            var fitsSwapped = Coordinates.IsOnTheGlobe(longitude: latitude, latitude: longitude);
            var cause = fitsSwapped ? "The two look swapped" : "If they are metres or the like, give all places as x and y";
            var point = Invariant($"a latitude of {latitude} with a longitude of {longitude}");
            throw new InputException(place(), $"{point} is on no globe. {cause}");
        }
    }

    /// <summary>The places of some rows. A row of −1, or an empty cell, gives NaN.</summary>
    public Coordinates Read(int[] rows)
    {
        var places = new Coordinates(
            Array.ConvertAll(rows, row => Value(row, East)), Array.ConvertAll(rows, row => Value(row, North)), IsGeographic);
        for (var k = 0; k < rows.Length && IsGeographic; k++)
        {
            var column = Math.Abs(places.Y[k]) > Coordinates.MostLatitude ? North : East;
            CheckDegrees(places.X[k], places.Y[k], () => cells.Place(rows[k], column));
        }

        return places;
    }

    [GeneratedRegex(@"(?<!\p{L})(x|east|easting)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Easting();

    [GeneratedRegex(@"(?<!\p{L})(y|north|northing)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Northing();

    private int Column(Regex heading) => Enumerable.Range(0, cells.ColumnCount).FirstOrDefault(k => heading.IsMatch(cells.Heading(k)), -1);

    private double Value(int row, int column)
    {
        if (row < 0 || cells.Text(row, column).Length == 0)
        {
            return double.NaN;
        }

        var value = cells.Numbers[row, column];
        Require.That(!double.IsNaN(value), cells.Place(row, column), $"{Wording.Quote(cells.Text(row, column))} is not a number");
        return Require.Between(value, -Limits.Magnitude, Limits.Magnitude, cells.Place(row, column));
    }
}
