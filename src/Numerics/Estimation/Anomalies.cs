using Lanes = System.Numerics.Vector;

namespace Acuity.Numerics;

/// <summary>Samples turned into a covariance factor.</summary>
internal static class Anomalies
{
    /// <summary>Each column's mean, which is NaN if it has a gap, and exact if it is constant.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double[] Means(Dense samples)
    {
        var width = System.Numerics.Vector<double>.Count;
        var means = new double[samples.Columns];
        for (var j = 0; j < samples.Columns; j++)
        {
            ReadOnlySpan<double> column = samples.Column(j);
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

            means[j] = origin + (sum / column.Length);
        }

        return means;
    }

    /// <summary>Writes each column less its mean, times a factor.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Subtract(Dense samples, ReadOnlySpan<double> means, double factor, Dense result)
    {
        var width = System.Numerics.Vector<double>.Count;
        for (var j = 0; j < samples.Columns; j++)
        {
            ReadOnlySpan<double> column = samples.Column(j);
            var target = result.Column(j);
            var i = 0;
            for (; i + width <= column.Length; i += width)
            {
                ((Lanes.Create(column[i..]) - Lanes.Create(means[j])) * factor).CopyTo(target[i..]);
            }

            for (; i < column.Length; i++)
            {
                target[i] = (column[i] - means[j]) * factor;
            }
        }
    }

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
            double origin = 0, sum = 0;
            var count = 0;
            foreach (var value in column)
            {
                if (!double.IsNaN(value))
                {
                    origin = count++ == 0 ? value : origin;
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
}
