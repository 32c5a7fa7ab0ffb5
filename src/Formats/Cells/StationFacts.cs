namespace Acuity.Formats;

/// <summary>Where a station is: by longitude and latitude, or on a plane.</summary>
internal readonly record struct Position(double X, double Y, bool IsGeographic)
{
    /// <summary>Null for numbers that are no place on Earth.</summary>
    public static Position? OnEarth(double latitude, double longitude) =>
        Coordinates.IsOnTheGlobe(longitude, latitude) ? new(longitude, latitude, IsGeographic: true) : null;

    public static Position? Of(Coordinates? places, int index) =>
        places is null ? null : new(places.X[index], places.Y[index], places.IsGeographic);

    /// <summary>Gives the place of a row's site, where columns of latitude and longitude never change within a site.</summary>
    public static Func<int, Position?> InColumns(Cells cells, Groups sites)
    {
        int Column(Regex heading) => Enumerable.Range(0, cells.ColumnCount)
            .FirstOrDefault(column => heading.IsMatch(cells.Heading(column)) && sites.Determines(cells.Numbers.Column(column)), -1);
        var north = Column(Vocabulary.Latitude());
        var east = Column(Vocabulary.Longitude());
        return row => north < 0 || east < 0 ? null : OnEarth(cells.Numbers[row, north], cells.Numbers[row, east]);
    }

    /// <summary>Null unless all are known, and in the same way.</summary>
    public static Coordinates? Together(IEnumerable<Position?> positions)
    {
        List<double> x = [];
        List<double> y = [];
        bool? isGeographic = null;
        foreach (var position in positions)
        {
            isGeographic ??= position?.IsGeographic;
            if (position is not { } known || known.IsGeographic != isGeographic)
            {
                return null;
            }

            x.Add(known.X);
            y.Add(known.Y);
        }

        return new Coordinates(x.ToArray(), y.ToArray(), isGeographic == true);
    }
}

/// <summary>What a file says of a station above its readings.</summary>
internal sealed record StationFacts
{
    public string? Name { get; init; }

    public Position? Position { get; init; }

    /// <summary>The zone of its clock.</summary>
    public string? Zone { get; init; }

    /// <summary>The last line above the header that is none of these facts.</summary>
    public string? Title { get; init; }
}

/// <summary>A run of rows under a header of its own, with the facts that stand above that header.</summary>
internal sealed record Section(int FirstRow, StationFacts Facts)
{
    /// <summary>Whether its header names other columns than the first header does.</summary>
    public bool HasOtherColumns { get; init; }
}
