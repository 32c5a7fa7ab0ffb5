using Lanes = System.Numerics.Vector;

namespace Acuity.Numerics;

/// <summary>What subtracting wᵢ·pᵢpᵢᵀ does to a variance or an eigenvalue, for many i at once.</summary>
internal static class RankOne
{
    private static int Width => System.Numerics.Vector<double>.Count;

    /// <summary>Σ max(0, valueᵢ − level).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double SumAbove(double level, ReadOnlySpan<double> values)
    {
        var sums = Lanes.Create(0.0);
        var i = 0;
        for (; i + Width <= values.Length; i += Width)
        {
            sums += Lanes.MaxNative(Lanes.Create(values[i..]) - Lanes.Create(level), Lanes.Create(0.0));
        }

        var sum = Lanes.Sum(sums);
        for (; i < values.Length; i++)
        {
            sum += Math.Max(0, values[i] - level);
        }

        return sum;
    }

    /// <summary>Σ weightᵢ·max(0, valueᵢ + moveᵢ).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double WeightedPositivePart(ReadOnlySpan<double> weights, ReadOnlySpan<double> values, ReadOnlySpan<double> moves)
    {
        var sums = Lanes.Create(0.0);
        var i = 0;
        for (; i + Width <= values.Length; i += Width)
        {
            sums += Lanes.Create(weights[i..]) * Lanes.MaxNative(Lanes.Create(values[i..]) + Lanes.Create(moves[i..]), Lanes.Create(0.0));
        }

        var sum = Lanes.Sum(sums);
        for (; i < values.Length; i++)
        {
            sum += weights[i] * Math.Max(0, values[i] + moves[i]);
        }

        return sum;
    }

    /// <summary>δᵢ ← δᵢ/(1 + δᵢqᵢ): the w of a finite rise δ in the precision of a sensor that has the variance q.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void TurnIntoWeights(ReadOnlySpan<double> variances, Span<double> rises)
    {
        var i = 0;
        for (; i + Width <= rises.Length; i += Width)
        {
            var rise = Lanes.Create<double>(rises[i..]);
            (rise / (Lanes.Create(1.0) + (rise * Lanes.Create(variances[i..])))).CopyTo(rises[i..]);
        }

        for (; i < rises.Length; i++)
        {
            rises[i] /= 1 + (rises[i] * variances[i]);
        }
    }

    /// <summary>sumᵢ ← sumᵢ + max(0, value − wᵢpᵢ²).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddPositiveParts(double value, ReadOnlySpan<double> weights, ReadOnlySpan<double> cross, Span<double> sums)
    {
        var i = 0;
        for (; i + Width <= sums.Length; i += Width)
        {
            var left = Lanes.Create(value) - (Lanes.Create(weights[i..]) * Lanes.Create(cross[i..]) * Lanes.Create(cross[i..]));
            (Lanes.Create<double>(sums[i..]) + Lanes.MaxNative(left, Lanes.Create(0.0))).CopyTo(sums[i..]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += Math.Max(0, value - (weights[i] * cross[i] * cross[i]));
        }
    }

    /// <summary>largestᵢ ← max(largestᵢ, value − wᵢpᵢ²).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void KeepLargest(double value, ReadOnlySpan<double> weights, ReadOnlySpan<double> cross, Span<double> largest)
    {
        for (var i = 0; i < largest.Length; i++)
        {
            largest[i] = double.MaxNative(largest[i], value - (weights[i] * cross[i] * cross[i]));
        }
    }

    /// <summary>
    /// One eigenvalue of diag(d) − wᵢ·pᵢpᵢᵀ for each row pᵢ of a matrix, by its place in the ascending d. It is the root of
    /// Σⱼ wᵢpᵢⱼ²/(dⱼ − x) = 1 between that d and the one before.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static double[] EigenvalueAfter(int rank, double[] values, double[] weights, Dense cross)
    {
        // Enough for ten digits of the gap between two eigenvalues.
        const int Halvings = 34;
        var roots = new double[weights.Length + Width];
        var squares = new System.Numerics.Vector<double>[values.Length];
        Span<double> lane = stackalloc double[Width];
        for (var first = 0; first < weights.Length; first += Width)
        {
            for (var j = 0; j < values.Length; j++)
            {
                for (var k = 0; k < Width; k++)
                {
                    lane[k] = first + k < weights.Length ? weights[first + k] * cross[first + k, j] * cross[first + k, j] : 0;
                }

                squares[j] = Lanes.Create<double>(lane);
            }

            var high = Lanes.Create(values[rank]);
            var low = Lanes.Create(rank > 0 ? values[rank - 1] : Math.Min(0, values[0]));
            for (var halving = 0; halving < Halvings; halving++)
            {
                var middle = (low + high) / 2;
                var sum = Lanes.Create(0.0);
                for (var j = 0; j < values.Length; j++)
                {
                    sum += squares[j] / (Lanes.Create(values[j]) - middle);
                }

                var isBelow = Lanes.LessThan(sum, Lanes.Create(1.0));
                low = Lanes.ConditionalSelect(isBelow, middle, low);
                high = Lanes.ConditionalSelect(isBelow, high, middle);
            }

            high.CopyTo(roots, first);
        }

        return roots[..weights.Length];
    }
}
