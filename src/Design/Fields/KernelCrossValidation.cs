using MathNet.Numerics.Statistics;
using StudentT = MathNet.Numerics.Distributions.StudentT;

namespace Acuity.Design;

/// <summary>Cross-validates a kernel: each station is estimated from the others, by a kernel fitted without it.</summary>
internal sealed class KernelCrossValidation
{
    /// <summary>With fewer stations than this, the errors have no scatter to judge by.</summary>
    public const int LeastStations = 3;

    // The kernel is fitted at most so many times, each without a share of the stations.
    private const int MostFits = 10;

    // The real over the promised variance of each station, in ascending order.
    private readonly double[] ratios;

    public KernelCrossValidation(FieldSource field, SolveContext context)
    {
        // A station that is left out would be known from its repeat.
        var (places, scatter) = field.Distinct();
        var fits = field.KernelUse!.IsFitted ? Math.Min(MostFits, scatter.Rows) : 1;
        List<double> found = [];
        for (var fit = 0; fit < fits; fit++)
        {
            context.ThrowIfStopped();
            var others = Lists.Where(scatter.Rows, station => station % fits != fit);
            var kernel = field.KernelUse!.IsFitted ? Refit(places.Pick(others), scatter.PickRows(others)) ?? field.Kernel : field.Kernel;
            context.ThrowIfStopped();
            var heldOut = LeaveOneOut.Each(kernel, places, scatter).Where((_, station) => station % fits == fit);
            found.AddRange(heldOut.Select(each => each.Ratio));
        }

        ratios = [.. found.Order()];
    }

    public int Stations => ratios.Length;

    /// <summary>The mean of the real over the promised variance.</summary>
    public double Mean => ratios.Average();

    /// <summary>The factor from that mean to each end of its 95% interval. The ratios are skewed, so logarithms are taken.</summary>
    public double Margin => Mean > 0
        ? Math.Exp(StudentT.InvCDF(0, 1, Stations - 1, ErrorRatio.EachEnd) * ratios.StandardDeviation() / Math.Sqrt(Stations) / Mean)
        : 1;

    /// <summary>
    /// The factor on the promised variance within which a share of further places stay, if they are like the stations. One more ratio is
    /// as likely to fall between any two of these. Where they are too few to reach so far, they are taken as log-normal.
    /// </summary>
    public double SafetyFactor(double share)
    {
        const double Rounding = 1e-9;
        var rank = (int)Math.Ceiling((share * (Stations + 1)) - Rounding);
        if (rank <= Stations)
        {
            return ratios[rank - 1];
        }

        // A ratio near 0 is luck, and would pass for a wide scatter.
        const double LeastShareOfTheMean = 0.1;
        var raised = Array.ConvertAll(ratios, ratio => Math.Max(ratio, LeastShareOfTheMean * Mean));
        return Math.Max(ratios[^1], LogNormal.PredictionLimit(raised, share));
    }

    private static Kernel? Refit(Coordinates places, Dense scatter) =>
        FieldChecks.CanBeFitted(places, scatter) ? new KernelFit(places, scatter).ForNewPlaces() : null;
}
