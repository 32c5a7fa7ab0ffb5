namespace Acuity.Design;

/// <summary>
/// The distances among some places, from points in space that are worked out once. On the sphere they are arcs, so neither the date line
/// nor a pole is special. A stretched kernel measures on a cylinder instead, where north and south can be scaled alone.
/// </summary>
/// <remarks>The stretch is how many times a distance from north to south counts. The cylinder cuts the sphere at the latitude.</remarks>
internal sealed class Distances(Coordinates places, double stretch = 1, double latitude = 0)
{
    // Places on the sphere are the same if they agree to this many decimals of a km.
    private const int DecimalsOfOnePlace = 6;

    private readonly bool areArcs = places.IsGeographic && stretch == 1;

    private readonly (double X, double Y, double Z)[] points = Lists.Of(places.X.Count, place => (places.IsGeographic, stretch) switch
    {
        (false, _) => (places.X[place], stretch * places.Y[place], 0),
        (_, 1) => OnTheSphere(places.X[place], places.Y[place]),
        _ => OnTheSphere(places.X[place], latitude) with { Z = stretch * Coordinates.EarthRadius * Radians(places.Y[place]) },
    });

    public int Count => points.Length;

    /// <summary>The distances as a kernel measures them.</summary>
    public static Distances Of(Coordinates places, Kernel kernel) => new(places, kernel.Stretch, kernel.Latitude);

    public double Between(int first, int second) => OfSquaredChord(SquaredChord(first, second));

    public Dense Among(int[] some)
    {
        var distances = new Dense(some.Length, some.Length);
        for (var j = 0; j < some.Length; j++)
        {
            for (var i = j + 1; i < some.Length; i++)
            {
                distances[i, j] = Between(some[i], some[j]);
            }
        }

        distances.MirrorLower();
        return distances;
    }

    /// <summary>The distance from a place to the nearest of some that is elsewhere; infinite if none is.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double ToNearest(int place, int[] some)
    {
        SolveContext.ThrowIfAbandoned((double)some.Length * some.Length);
        var least = double.PositiveInfinity;
        foreach (var other in some)
        {
            var squared = SquaredChord(place, other);
            if (squared > 0 && squared < least)
            {
                least = squared;
            }
        }

        return double.IsFinite(least) ? OfSquaredChord(least) : least;
    }

    /// <summary>The places before one in the list that are within a distance of it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public List<int> EarlierWithin(int place, double distance)
    {
        SolveContext.ThrowIfAbandoned((double)Count * Count);
        List<int> near = [];
        for (var other = 0; other < place; other++)
        {
            // A chord is never longer than its arc, and far quicker to work out.
            if (SquaredChord(place, other) <= distance * distance && Between(place, other) <= distance)
            {
                near.Add(other);
            }
        }

        return near;
    }

    /// <summary>The largest distance among some places.</summary>
    public double Diameter(int[] some) => OfSquaredChord(some.Max(place => SquaredChordToFarthest(place, some)));

    /// <summary>For each place, the first that is at the very same point.</summary>
    public int[] FirstAtEachPoint()
    {
        Dictionary<(double, double, double), int> firsts = [];
        return Lists.Of(Count, place => firsts.TryAdd(points[place], place) ? place : firsts[points[place]]);
    }

    /// <summary>So many further places, each as far as can be from the given ones and from those before it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int[] Spread(int[] given, int count)
    {
        var nearest = new double[Count];
        Array.Fill(nearest, double.MaxValue);
        var further = new int[Math.Min(count, Count - given.Length)];
        for (var k = -given.Length; k < further.Length; k++)
        {
            if (k >= 0)
            {
                further[k] = Vectors.IndexOfMax(nearest);
            }

            SolveContext.ThrowIfAbandoned((double)Count * further.Length);
            var taken = k < 0 ? given[given.Length + k] : further[k];
            for (var place = 0; place < nearest.Length; place++)
            {
                nearest[place] = double.MinNative(nearest[place], SquaredChord(place, taken));
            }

            nearest[taken] = -1;
        }

        return further;
    }

    /// <summary>Splits some places in halves along their widest extent, again and again, until each part has at most so many.</summary>
    public IEnumerable<int[]> Clusters(int[] some, int most)
    {
        if (some.Length <= most)
        {
            return [some];
        }

        Func<int, double>[] axes = [place => points[place].X, place => points[place].Y, place => points[place].Z];
        var ordered = some.Descending(axes.MaxBy(axis => some.Max(axis) - some.Min(axis))!);
        var half = ordered.Length / 2;
        return Clusters(ordered[..half], most).Concat(Clusters(ordered[half..], most));
    }

    private static double Radians(double degrees) => double.DegreesToRadians(degrees);

    private static (double X, double Y, double Z) OnTheSphere(double longitude, double latitude)
    {
        static double Kilometres(double share) => Math.Round(Coordinates.EarthRadius * share, DecimalsOfOnePlace);
        var (east, along) = Math.SinCos(Radians(longitude));
        var (north, outwards) = Math.SinCos(Radians(latitude));
        return (Kilometres(outwards * along), Kilometres(outwards * east), Kilometres(north));
    }

    private double SquaredChordToFarthest(int place, int[] some)
    {
        SolveContext.ThrowIfAbandoned((double)some.Length * some.Length);
        return some.Max(other => SquaredChord(place, other));
    }

    private double OfSquaredChord(double squared)
    {
        const double Across = 2 * Coordinates.EarthRadius;
        var chord = Math.Sqrt(squared);
        return areArcs ? Across * Math.Asin(Math.Min(1, chord / Across)) : chord;
    }

    [MethodImpl(AggressiveInlining)]
    private double SquaredChord(int first, int second)
    {
        var x = points[first].X - points[second].X;
        var y = points[first].Y - points[second].Y;
        var z = points[first].Z - points[second].Z;
        return (x * x) + (y * y) + (z * z);
    }
}
