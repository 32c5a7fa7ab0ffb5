using MathNet.Numerics.Statistics;
using StudentT = MathNet.Numerics.Distributions.StudentT;

namespace Acuity.Design;

/// <summary>Ratios whose logarithms are taken as normal, with a mean and a spread that are known only from some draws.</summary>
internal static class LogNormal
{
    private const double LeastRatio = 1e-300;

    /// <summary>
    /// The ratio that one more draw stays below with a given chance: exp(mean + t·sd·√(1 + 1/m)), with Student's t for m − 1 degrees of
    /// freedom. m is the number of independent draws that these are worth, and by default their number.
    /// </summary>
    public static double PredictionLimit(double[] ratios, double chance, double? independent = null)
    {
        var draws = independent ?? ratios.Length;
        var (mean, deviation) = ratios.Select(ratio => Math.Log(Math.Max(ratio, LeastRatio))).MeanStandardDeviation();
        return Math.Exp(mean + (StudentT.InvCDF(0, 1, draws - 1, chance) * deviation * Math.Sqrt(1 + (1 / draws))));
    }
}
