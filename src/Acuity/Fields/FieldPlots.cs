using MathNet.Numerics.Statistics;

namespace Acuity;

/// <summary>The numbers behind the figures of a field.</summary>
internal static class FieldPlots
{
    // Without stations, a kernel is drawn over so many of its lengths.
    private const double LengthsDrawn = 3;

    // The usual gap between places is judged from so many, and a place is drawn no larger than this share of their extent.
    private const int Sampled = 100;
    private const double LargestShare = 0.12;

    // A square is as wide as this share of those gaps. On a grid that is its step, and scattered places leave little ground blank.
    private const double CoveredShare = 0.9;

    /// <summary>A kernel's variogram, as far as an observed one reaches.</summary>
    public static (double Distance, double Semivariance)[] Variogram(Kernel kernel, double observedReach, int points)
    {
        var reach = observedReach > 0 ? observedReach : LengthsDrawn * kernel.Length;
        var distances = Lists.Of(points + 1, k => k * reach / points);
        return [.. distances.Select(distance => (distance, kernel.Sill - (kernel.Variance * kernel.Correlation(distance))))];
    }

    /// <summary>The side of a place's square on a map, in degrees of latitude or units of y, from the gaps between some places.</summary>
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
}
