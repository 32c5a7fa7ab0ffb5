using MathNet.Numerics.Statistics;

namespace Acuity;

/// <summary>The numbers behind the figures of a field.</summary>
internal static class FieldPlots
{
    // Pairs of stations go into so many bins of equally many. Of more stations than this, so many are taken, evenly from their list.
    private const int Bins = 15;
    private const int MostStations = 600;

    // Without stations, a kernel is drawn over so many of its lengths.
    private const double LengthsDrawn = 3;

    // The usual gap between places is judged from so many, and a place is drawn no larger than this share of their extent.
    private const int Sampled = 100;
    private const double LargestShare = 0.12;

    // A square is as wide as this share of those gaps. On a grid that is its step, and scattered places leave little ground blank.
    private const double CoveredShare = 0.9;

    /// <summary>Half the mean squared difference between two places, against their distance: as observed, and by the kernel.</summary>
    public static ((double Distance, double Semivariance)[] Observed, (double Distance, double Semivariance)[] Modelled) Semivariances(
        FieldModel field, int points)
    {
        var kernel = field.Kernel;
        var observed = field.Stations.Length > 1 ? Observed(field) : [];
        var reach = observed is [.., { Distance: > 0 } last] ? last.Distance : LengthsDrawn * kernel.Length;
        var distances = Lists.Of(points + 1, k => k * reach / points);
        return (observed, [.. distances.Select(distance => (distance, kernel.Sill - (kernel.Variance * kernel.Correlation(distance))))]);
    }

    /// <summary>The side of the square that stands for a place on a map, in degrees of latitude or in the units of y.</summary>
    /// <param name="all">Every place.</param>
    /// <param name="places">Those whose gaps count.</param>
    public static double Spacing(Coordinates all, int[] places)
    {
        var distances = new Distances(all);
        var sample = places.Pick(Lists.Evenly(places.Length, Sampled));
        var gap = sample.Select(place => distances.ToNearest(place, places)).Quantile(CoveredShare);
        var side = Math.Min(gap, LargestShare * distances.Diameter(distances.Spread([], Sampled)));
        if (!(side > 0))
        {
            return 1;
        }

        return all.IsGeographic ? double.RadiansToDegrees(side / Coordinates.EarthRadius) : side;
    }

    private static (double Distance, double Semivariance)[] Observed(FieldModel field)
    {
        var taken = Lists.Evenly(field.Stations.Length, MostStations);
        var distances = Distances.Of(field.Places.Pick(field.Stations.Pick(taken)), field.Kernel);
        var products = Product.Outer(Dense.Of(field.Scatter!).PickRows(taken));
        var pairs =
            from j in Enumerable.Range(0, taken.Length)
            from i in Enumerable.Range(0, j)
            select (Distance: distances.Between(i, j), Semivariance: ((products[i, i] + products[j, j]) / 2) - products[i, j]);
        var ordered = pairs.OrderBy(pair => pair.Distance).ToArray();
        var bins = ordered.Chunk((ordered.Length + Bins - 1) / Bins);
        return [.. bins.Select(bin => (bin.Average(pair => pair.Distance), bin.Average(pair => pair.Semivariance)))];
    }
}
