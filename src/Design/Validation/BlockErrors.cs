using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>Some targets' mean squared errors in each block of a history's rows, each over that target's mean in all blocks.</summary>
internal sealed class BlockErrors
{
    // So many targets, evenly from their list, stand for all.
    private const int MostTargets = 200;

    // One series a target, with NaN where it has only gaps.
    private readonly double[][] relative;
    private readonly double[] typical;

    /// <param name="blocks">For each block in order of time, every target's mean squared error, or NaN.</param>
    public BlockErrors(double[][] blocks)
    {
        double[] Relative(int target)
        {
            var series = Array.ConvertAll(blocks, block => block[target]);
            var mean = MeanOfFinite(series);
            return Array.ConvertAll(series, error => error / mean);
        }

        relative = Array.ConvertAll(Lists.Evenly(blocks[0].Length, MostTargets), Relative);
        typical = Lists.Of(blocks.Length, block => MeanOfFinite(relative.Select(series => series[block])));
    }

    /// <summary>The error in some blocks, as a mean over the targets. It is about 1 for all blocks, and NaN if these show none.</summary>
    public double Typical(int[] blocks) => MeanOfFinite(typical.Pick(blocks));

    /// <summary>The lag-1 autocorrelation ρ of the blocks' errors. It is taken within one period, since seasons would inflate it.</summary>
    public double NeighbourCorrelation(int[] period)
    {
        var products = 0.0;
        var squares = 0.0;
        foreach (var errors in relative.Select(series => series.Pick(period)).Where(errors => errors.All(double.IsFinite)))
        {
            var mean = errors.Average();
            var deviations = Array.ConvertAll(errors, error => error - mean);
            products += Vectors.Dot(deviations.AsSpan(1), deviations.AsSpan(..^1));
            squares += Vectors.Dot(deviations, deviations);
        }

        // From n values, a plain estimate r is about ρ − (1 + 4ρ)/n.
        var count = period.Length;
        return squares > 0 ? ((count * products / squares) + 1) / Math.Max(1, count - 4) : 0;
    }

    private static double MeanOfFinite(IEnumerable<double> values) => values.Where(double.IsFinite).Mean();
}
