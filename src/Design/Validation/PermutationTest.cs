using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>An error in some blocks of a history's rows together. NaN if they show none.</summary>
internal delegate double BlockScale(int[] blocks);

/// <summary>
/// A permutation test of which periods are worse than the others. The worst of many short periods is high by chance alone. To find how
/// high, the blocks of rows are shuffled among the periods many times. Each period has equally many blocks.
/// </summary>
internal sealed class PermutationTest(int[][] periods, BlockErrors errors, Random random, SolveContext context)
{
    // If all periods are alike, the true order of the blocks is worse than all these permutations one time in 100.
    private const int Permutations = 99;

    // The blocks' autocorrelation counts as no more than this.
    private const double MostCorrelation = 0.8;

    /// <summary>For each period, whether it stands out: by the bound's own measure, or by the mean over the targets.</summary>
    public bool[] Find(BlockScale scaleOf)
    {
        var ofTheBound = WorstByChance(scaleOf);
        var ofTheMean = WorstByChance(errors.Typical);
        return Array.ConvertAll(periods, period => scaleOf(period) > ofTheBound || errors.Typical(period) > ofTheMean);
    }

    private double WorstByChance(BlockScale measure)
    {
        int[] blocks = [.. periods.SelectMany(period => period)];
        var overall = measure(blocks);
        var worst = overall;
        for (var permutation = 0; permutation < Permutations; permutation++)
        {
            context.ThrowIfStopped();
            random.Shuffle(blocks);
            foreach (var period in blocks.Chunk(periods[0].Length))
            {
                worst = double.MaxNumber(worst, measure(period));
            }
        }

        // Shuffling destroys the autocorrelation ρ. In their true order the blocks scatter √((1 + ρ)/(1 − ρ)) times as much.
        var correlation = Math.Clamp(periods.Select(errors.NeighbourCorrelation).Median(), 0, MostCorrelation);
        return overall * Math.Pow(worst / overall, Math.Sqrt((1 + correlation) / (1 - correlation)));
    }
}
