namespace Acuity.Design;

/// <summary>Fits a kernel to the values of some stations. It keeps the plainest form unless another is clearly better.</summary>
internal sealed class KernelFit
{
    // A stretch is tried from so many stations on, and kept if it leaves at most this share of the error of stations that are left out.
    private const int LeastStationsForAStretch = 10;
    private const double ErrorWithAStretch = 0.8;

    // Nearer to a pole than this latitude, a cylinder is a poor map.
    private const double MostLatitudeForAStretch = 60;

    // A smoother shape makes bolder promises for near places, so it must lower the loss by this much. On real data, the shapes that
    // gained less did worse. One row gains more by chance than the mean of many does.
    private const double GainOnASurvey = 3;
    private const double GainOnAHistory = 0.6;

    // More stations than this are taken in clusters, of which a few are enough, beside one set that spans them all.
    private const int MostStationsAtOnce = 160;
    private const int StationsPerGroup = 100;
    private const int MostClusters = 6;

    private static readonly double[] Stretches = [0.5, 2, 4];

    private readonly Coordinates places;
    private readonly Dense scatter;
    private readonly int[][] groups;

    /// <summary>Prepares a fit, in which stations that repeat another have no say.</summary>
    /// <param name="places">Where the stations are.</param>
    /// <param name="scatter">F, with one row a station. F Fᵀ is the mean product of their values about their common mean.</param>
    public KernelFit(Coordinates places, Dense scatter)
    {
        (this.places, this.scatter) = Repeats.Without(places, scatter);
        groups = Groups(new Distances(this.places));
    }

    /// <summary>
    /// The best kernel, scaled so that it promises the stations that are left out their real mean variance. The likelihood weighs every
    /// distance, and the error at a new place only those of its neighbours.
    /// </summary>
    public Kernel ForNewPlaces()
    {
        var kernel = Best();
        var errors = LeaveOneOut.Each(kernel, places, scatter);
        var scale = errors.Sum(error => error.Real) / errors.Sum(error => error.Promised);
        return new Kernel(kernel.Shape, scale * kernel.Variance, kernel.Length, scale * kernel.Nugget)
        {
            Stretch = kernel.Stretch,
            Latitude = kernel.Latitude,
        };
    }

    public Kernel Best()
    {
        var likelihood = Likelihood(1);
        var rough = likelihood.Best(KernelShape.Exponential);
        if (MayStretch())
        {
            var stretched = Stretches.Select(stretch => Likelihood(stretch).Best(KernelShape.Exponential)).MinBy(fitted => fitted.Loss)!;
            if (stretched.Loss < rough.Loss && Error(stretched.Kernel) < ErrorWithAStretch * Error(rough.Kernel))
            {
                rough = stretched;
                likelihood = Likelihood(stretched.Kernel.Stretch);
            }
        }

        KernelShape[] smoothShapes = [KernelShape.Matern32, KernelShape.Matern52];
        var gain = scatter.Columns == 1 ? GainOnASurvey : GainOnAHistory;
        var best = rough;
        foreach (var shape in smoothShapes)
        {
            var smoother = likelihood.Best(shape);
            if (!(smoother.Loss < best.Loss - gain))
            {
                break;
            }

            best = smoother;
        }

        return best.Kernel;
    }

    /// <summary>The kernel of another one's shape and stretch, and of about its length.</summary>
    public Kernel Near(Kernel kernel) => Likelihood(kernel.Stretch).Near(kernel).Kernel;

    private static int[][] Groups(Distances distances)
    {
        var all = Lists.Indices(distances.Count);
        if (all.Length <= MostStationsAtOnce)
        {
            return [all];
        }

        var clusters = distances.Clusters(all, StationsPerGroup).ToArray();
        var count = Math.Min(clusters.Length, MostClusters);
        return [distances.Spread([], StationsPerGroup), .. Lists.Of(count, k => clusters[((2 * k) + 1) * clusters.Length / (2 * count)])];
    }

    private bool MayStretch() =>
        scatter.Rows >= LeastStationsForAStretch && !(places.IsGeographic && places.Y.Max(Math.Abs) > MostLatitudeForAStretch);

    private KernelLikelihood Likelihood(double stretch) => new(places, scatter, groups, stretch);

    /// <summary>The set that spans many clusters is left out, since its wide gaps would drown the errors at the true gaps.</summary>
    private double Error(Kernel kernel) => groups.Skip(groups.Length > 1 ? 1 : 0)
        .Sum(group => LeaveOneOut.Each(kernel, places.Pick(group), scatter.PickRows(group)).Sum(station => station.Real));
}
