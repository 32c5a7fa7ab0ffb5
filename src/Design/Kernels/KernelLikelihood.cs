using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>A kernel, and twice the negative logarithm of its likelihood for one row, up to a constant.</summary>
internal sealed record Fitted(Kernel Kernel, double Loss);

/// <summary>
/// The restricted likelihood of kernels with one stretch. It sees only the differences between stations, so their common mean has no say.
/// For each length, one eigendecomposition serves every variance and nugget.
/// </summary>
internal sealed class KernelLikelihood
{
    // Lengths are tried from half the usual gap between stations up to twice their extent, and nuggets as multiples of the variance.
    private const int LengthsTried = 8;
    private const int NuggetsTried = 13;
    private const double LeastNugget = 1e-4;
    private const double MostNugget = 1e2;

    // The best value on such a grid is refined by halving the step so many times.
    private const int Halvings = 5;

    // Along the sphere, a smooth kernel is a covariance only if it has died away at the antipode. This many km ensure that.
    private const double LongestSmoothArc = 2000;

    private readonly Block[] blocks;
    private readonly double stretch;
    private readonly double latitude;
    private readonly bool hasArcs;
    private readonly double shortest;
    private readonly double longest;

    /// <param name="places">Where the stations are.</param>
    /// <param name="scatter">F, with one row a station. F Fᵀ is the mean product of their values about their common mean.</param>
    /// <param name="groups">Sets of stations, whose likelihoods are multiplied as if they were independent.</param>
    /// <param name="stretch">How many times a distance from north to south counts.</param>
    public KernelLikelihood(Coordinates places, Dense scatter, int[][] groups, double stretch)
    {
        this.stretch = stretch;
        latitude = places.IsGeographic && stretch != 1 ? places.Y.Average() : 0;
        hasArcs = places.IsGeographic && stretch == 1;
        var distances = new Distances(places, stretch, latitude);
        blocks = Array.ConvertAll(groups, group => new Block(distances.Among(group), Contrasts(Product.Outer(scatter.PickRows(group)))));
        var gaps = groups.SelectMany(group => group.Select(station => distances.ToNearest(station, group)));
        shortest = gaps.Where(double.IsFinite).Median() / 2;
        longest = 2 * groups.Max(distances.Diameter);
    }

    /// <summary>The likeliest kernel of a shape.</summary>
    public Fitted Best(KernelShape shape)
    {
        var (least, most) = Lengths(shape);
        return Minimise(length => AtLength(shape, length), least, most, LengthsTried);
    }

    /// <summary>The same where the length is about known, for a fraction of the work.</summary>
    public Fitted Near(Kernel kernel)
    {
        var (least, most) = Lengths(kernel.Shape);
        double[] lengths = [kernel.Length, kernel.Length / Math.Sqrt(2), kernel.Length * Math.Sqrt(2)];
        return lengths.Select(length => AtLength(kernel.Shape, Math.Clamp(length, least, most))).MinBy(fitted => fitted.Loss)!;
    }

    /// <summary>The best of a geometric grid, and then of ever nearer neighbours.</summary>
    private static Fitted Minimise(Func<double, Fitted> at, double least, double most, int count)
    {
        var step = Math.Pow(most / least, 1.0 / (count - 1));
        var best = Lists.Of(count, k => least * Math.Pow(step, k)).Select(Tried).MinBy(Loss);
        for (var halving = 0; halving < Halvings; halving++)
        {
            step = Math.Sqrt(step);
            double[] neighbours = [best.Value / step, best.Value * step];
            best = neighbours.Where(value => value >= least && value <= most).Select(Tried).Prepend(best).MinBy(Loss);
        }

        return best.Fitted;

        (double Value, Fitted Fitted) Tried(double value) => (value, at(value));

        static double Loss((double Value, Fitted Fitted) tried) => tried.Fitted.Loss;
    }

    /// <summary>QᵀSQ, where the columns of Q are an orthonormal basis of the differences between stations.</summary>
    private static Dense Contrasts(Dense symmetric)
    {
        var ones = Dense.Filled(symmetric.Rows, 1, 1);
        var basis = Qr.Of(ones);
        return basis.ApplyTransposed(basis.ApplyTransposed(symmetric).Transpose()).Corner(1).Clone();
    }

    private (double Least, double Most) Lengths(KernelShape shape)
    {
        var most = hasArcs && shape != KernelShape.Exponential ? Math.Min(longest, LongestSmoothArc) : longest;
        return (Math.Min(shortest, most / 2), most);
    }

    /// <summary>
    /// With the eigenvalues e of the correlations, the observed variances d along their eigenvectors, and a nugget of ν times the
    /// variance, the likeliest variance is the mean of d / (e + ν).
    /// </summary>
    private Fitted AtLength(KernelShape shape, double length)
    {
        var unit = new Kernel(shape, 1, length, 0);
        var spectra = new (double Modelled, double Observed)[blocks.Length][];
        Workers.For(blocks.Length, parallel: true, unit, (kernel, block) => spectra[block] = blocks[block].Spectrum(kernel));
        var spectrum = spectra.SelectMany(pairs => pairs).ToArray();
        Fitted AtNugget(double share)
        {
            var variance = spectrum.Average(pair => pair.Observed / (pair.Modelled + share));
            var loss = spectrum.Sum(pair => Math.Log(variance * (pair.Modelled + share)));
            return new Fitted(new Kernel(shape, variance, length, share * variance) { Stretch = stretch, Latitude = latitude }, loss);
        }

        return Minimise(AtNugget, LeastNugget, MostNugget, NuggetsTried);
    }

    private sealed record Block(Dense Distances, Dense Observed)
    {
        public (double Modelled, double Observed)[] Spectrum(Kernel kernel)
        {
            var correlations = Distances.Clone();
            foreach (ref var entry in correlations.Values)
            {
                entry = kernel.Correlation(entry);
            }

            var (values, vectors) = SymmetricEigen.Decompose(Contrasts(correlations));
            var images = Product.Of(Observed, vectors);
            return Lists.Of(values.Length, k => (Math.Max(0, values[k]), Math.Max(0, Vectors.Dot(vectors.Column(k), images.Column(k)))));
        }
    }
}
