using Lanes = System.Numerics.Vector;

namespace Acuity.Numerics;

/// <summary>Samples turned into a covariance factor.</summary>
internal static class Anomalies
{
    /// <summary>Each column's mean, which is NaN if it has a gap, and exact if it is constant.</summary>
    public static double[] Means(Dense samples)
    {
        var means = new double[samples.Columns];
        InParts(samples, (first, end) =>
        {
            for (var j = first; j < end; j++)
            {
                means[j] = Mean(samples.Column(j));
            }
        });
        return means;
    }

    /// <summary>Writes each column less its mean, times a factor.</summary>
    public static void Subtract(Dense samples, ReadOnlyMemory<double> means, double factor, Dense result) =>
        InParts(samples, (first, end) =>
    {
        for (var j = first; j < end; j++)
        {
            Subtract(samples.Column(j), means.Span[j], factor, result.Column(j));
        }
    });

    /// <summary>
    /// Centres each column and divides it by √(its count − 1), in place, and returns the means. NaN is a gap, and becomes
    /// a zero anomaly: that keeps each variance right and the covariance semidefinite.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static double[] Centre(Dense samples)
    {
        var means = new double[samples.Columns];
        for (var j = 0; j < samples.Columns; j++)
        {
            // Summing offsets from the first value keeps the digits of a large mean, and gives a constant exactly zero spread.
            var column = samples.Column(j);
            double origin = 0;
            double sum = 0;
            var count = 0;
            foreach (var value in column)
            {
                if (!double.IsNaN(value))
                {
                    if (count == 0)
                    {
                        origin = value;
                    }

                    count++;
                    sum += value - origin;
                }
            }

            var (offset, scale) = count > 1 ? (sum / count, 1 / Math.Sqrt(count - 1)) : (0, 0);
            means[j] = origin + offset;
            foreach (ref var value in column)
            {
                value = double.IsNaN(value) ? 0 : (value - origin - offset) * scale;
            }
        }

        return means;
    }

    /// <summary>One thread cannot use all of the memory's speed, so the columns of a large matrix are shared out.</summary>
    private static void InParts(Dense samples, Action<int, int> work)
    {
        const int LeastSharedValues = 50_000;
        var parts = (long)samples.Rows * samples.Columns < LeastSharedValues ? 1 : Workers.Count;
        int Edge(int part) => (int)((long)part * samples.Columns / parts);
        Workers.For(parts, parallel: true, 0, (_, part) => work(Edge(part), Edge(part + 1)));
    }

    [MethodImpl(AggressiveOptimization)]
    private static double Mean(ReadOnlySpan<double> column)
    {
        var width = System.Numerics.Vector<double>.Count;
        var origin = column[0];
        var sums = Lanes.Create(0.0);
        var i = 0;
        for (; i + width <= column.Length; i += width)
        {
            sums += Lanes.Create(column[i..]) - Lanes.Create(origin);
        }

        var sum = Lanes.Sum(sums);
        for (; i < column.Length; i++)
        {
            sum += column[i] - origin;
        }

        return origin + (sum / column.Length);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Subtract(ReadOnlySpan<double> column, double mean, double factor, Span<double> result)
    {
        var width = System.Numerics.Vector<double>.Count;
        var i = 0;
        for (; i + width <= column.Length; i += width)
        {
            ((Lanes.Create(column[i..]) - Lanes.Create(mean)) * factor).CopyTo(result[i..]);
        }

        for (; i < column.Length; i++)
        {
            result[i] = (column[i] - mean) * factor;
        }
    }
}
