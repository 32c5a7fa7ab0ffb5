using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>
/// Finds the stations that only repeat an earlier one: at nearly the same point, with nearly the same values. They show how well a sample
/// can be taken twice, and not how the field varies between places. A kernel that was fitted to them would lose its nugget.
/// </summary>
internal static class Repeats
{
    // The spacing of the places is the usual distance from a point to its neighbour of this rank, which skips a few repeats of the point
    // itself. Two stations within this share of the spacing are at one place.
    private const double NearShare = 0.05;
    private const int NeighbourRank = 8;

    // Places that were sampled more often than that need a higher rank. It is at most this, and leaves at least so many places.
    private const int MostRepeats = 64;
    private const int LeastPlaces = 10;

    // Scattered points have their nearest neighbour at about 0.3 of that distance. Where most have it within this share, most places were
    // sampled again, and the wider share holds.
    private const double PairedShare = 0.15;
    private const double NearShareAmongPairs = 0.2;

    // Their values agree if the squared difference is within this share of that between neighbouring places.
    private const double AgreeingShare = 0.1;

    // So many points, evenly from their list, tell what is usual.
    private const int Sampled = 200;

    /// <summary>For each station, the first one that it repeats, or else itself. See <see cref="KernelFit"/> for the scatter.</summary>
    public static int[] Originals(Coordinates places, Dense scatter)
    {
        var distances = new Distances(places);
        int[] points = [.. distances.FirstAtEachPoint().Distinct()];
        var sample = points.Pick(Lists.Evenly(points.Length, Sampled));
        var radius = Radius(distances, points, sample);

        int Neighbour(int point) => points.Where(other => distances.Between(point, other) > radius)
            .DefaultIfEmpty(point)
            .MinBy(other => distances.Between(point, other));
        double SquaredDifference(int first, int second) =>
            Enumerable.Range(0, scatter.Columns).Sum(j => Math.Pow(scatter[first, j] - scatter[second, j], 2));
        var tolerance = new Lazy<double>(() => AgreeingShare * sample.Average(point => SquaredDifference(point, Neighbour(point))));

        var originals = Lists.Indices(distances.Count);
        foreach (var station in Lists.Indices(distances.Count))
        {
            var alike = distances.EarlierWithin(station, radius)
                .Where(other => originals[other] == other && SquaredDifference(station, other) <= tolerance.Value);
            originals[station] = alike.FirstOrDefault(station);
        }

        return originals;
    }

    /// <summary>The stations that repeat no other, with their rows of the scatter.</summary>
    public static (Coordinates Places, Dense Scatter) Without(Coordinates places, Dense scatter)
    {
        int[] distinct = [.. Originals(places, scatter).Distinct()];
        return distinct.Length == scatter.Rows ? (places, scatter) : (places.Pick(distinct), scatter.PickRows(distinct));
    }

    /// <summary>The distance within which two stations are at one place.</summary>
    private static double Radius(Distances distances, int[] points, int[] sample)
    {
        var fromEach = Array.ConvertAll(sample, point => Array.ConvertAll(points, other => distances.Between(point, other)));
        double Usual(int rank) => fromEach.Select(all => Statistics.OrderStatistic(all, Math.Min(rank, points.Length / 2) + 1)).Median();
        var farRank = Math.Clamp(points.Length / LeastPlaces, NeighbourRank, MostRepeats);
        var areManyAtEach = Usual(NeighbourRank) <= NearShare * Usual(farRank);
        var spacing = areManyAtEach ? Usual(farRank) * Math.Sqrt((double)NeighbourRank / farRank) : Usual(NeighbourRank);
        return spacing * (Usual(rank: 1) <= PairedShare * spacing ? NearShareAmongPairs : NearShare);
    }
}
