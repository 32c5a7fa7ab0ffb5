namespace Acuity.Numerics;

/// <summary>Samples turned into a covariance factor.</summary>
internal static class Anomalies
{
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
