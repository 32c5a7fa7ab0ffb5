namespace Acuity.Design;

/// <summary>Refuses places and stations that no field can be made of.</summary>
internal static class FieldChecks
{
    // A kernel has three numbers to fit. A history says much of each pair of stations, and a survey little.
    public const int LeastForAHistory = 5;
    public const int LeastForASurvey = 10;

    // Stations whose values differ by less than this share of their size differ by rounding.
    private const double Rounding = 1e-10;

    public static void Places(Coordinates places)
    {
        ArgumentNullException.ThrowIfNull(places);
        var count = Require.NotNull(places.X).Count;
        Require.Size(Require.NotNull(places.Y).Count, count, "places", "values of y");
        Require.That(count > 0, "places", $"is empty");
        Count(count, "places");
        var mostX = places.IsGeographic ? Coordinates.MostLongitude : Limits.Magnitude;
        var mostY = places.IsGeographic ? Coordinates.MostLatitude : Limits.Magnitude;
        foreach (var place in Lists.Where(count, place => !(Math.Abs(places.X[place]) <= mostX && Math.Abs(places.Y[place]) <= mostY)))
        {
            Require.Between(places.X[place], -mostX, mostX, Invariant($"places, {(places.IsGeographic ? "longitude" : "x")} {place + 1}"));
            Require.Between(places.Y[place], -mostY, mostY, Invariant($"places, {(places.IsGeographic ? "latitude" : "y")} {place + 1}"));
        }
    }

    public static void Count(long places, string place) => Require.That(
        places <= Limits.Places, place, $"would make {places:N0} places, more than the limit of {Limits.Places:N0}");

    public static void Stations(int count, Coordinates places, string place)
    {
        Require.That(count <= places.X.Count, place, $"has {count:N0} stations, but there are only {places.X.Count:N0} places");
        Require.That(
            count <= Limits.FieldStations, place, $"has {count:N0} stations, more than the {Limits.FieldStations:N0} that a kernel takes");
        Require.That(
            (long)count * places.X.Count <= Limits.Cells,
            place,
            $"has {count:N0} stations, too many for {places.X.Count:N0} places: their product may be {Limits.Cells:N0} at most");
    }

    /// <summary>Refuses stations too few or too alike to fit a kernel to. See <see cref="KernelFit"/> for the scatter.</summary>
    public static void Fittable(Coordinates places, Dense scatter, int least, string place)
    {
        var points = Points(places, scatter);
        Require.That(
            points >= least,
            place,
            $"has values at {Wording.Count(points, "place")}, too few to fit a kernel: it takes at least {least}. Or else give a `kernel`");
        Require.That(Differ(scatter), place, $"has the same values at every place, so no kernel can be fitted. Give a `kernel`");
    }

    /// <summary>Whether a part of the stations, or of their rows, still has enough to fit to.</summary>
    public static bool CanBeFitted(Coordinates places, Dense scatter) => Points(places, scatter) >= LeastForAHistory - 1 && Differ(scatter);

    private static int Points(Coordinates places, Dense scatter) =>
        places.X.Count == 0 ? 0 : new Distances(Repeats.Without(places, scatter).Places).FirstAtEachPoint().Distinct().Count();

    private static bool Differ(Dense scatter)
    {
        var differences = scatter.Transpose();
        var size = Vectors.Norm(differences.Values);
        differences.AddToColumns(-1, differences.Column(0).ToArray());
        return Vectors.Norm(differences.Values) > Math.Max(Rounding * size, 1 / Math.Sqrt(Math.Sqrt(Limits.Magnitude)));
    }
}
