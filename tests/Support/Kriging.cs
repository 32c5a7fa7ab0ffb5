using Acuity.Numerics;

namespace Acuity.Tests;

/// <summary>Kernels and ordinary kriging by the textbook, in MathNet alone.</summary>
internal static class Kriging
{
    public static Coordinates Scattered(Random random, int count) =>
        new(Lists.Of(count, _ => random.NextDouble()), Lists.Of(count, _ => random.NextDouble()), IsGeographic: false);

    public static Matrix<double> Covariance(Kernel kernel, Coordinates places, int[]? rows = null, int[]? columns = null)
    {
        rows ??= Lists.Indices(places.X.Count);
        columns ??= rows;
        return Matrix<double>.Build.Dense(rows.Length, columns.Length, (i, j) =>
        {
            var r = places.Distance(rows[i], columns[j]) / kernel.Length;
            var correlation = kernel.Shape switch
            {
                KernelShape.Exponential => Math.Exp(-r),
                KernelShape.Matern32 => (1 + (Math.Sqrt(3) * r)) * Math.Exp(-Math.Sqrt(3) * r),
                _ => (1 + (Math.Sqrt(5) * r) + (5 * r * r / 3)) * Math.Exp(-Math.Sqrt(5) * r),
            };
            return (kernel.Variance * correlation) + (rows[i] == columns[j] ? kernel.Nugget : 0);
        });
    }

    /// <summary>One row a time, one column a place.</summary>
    public static Matrix<double> Rows(Random random, Kernel kernel, Coordinates places, int count) =>
        random.Noise(count, places.X.Count).TransposeAndMultiply(Covariance(kernel, places).Cholesky().Factor);

    /// <summary>The weights, with one row a place, and the error variances, from the system with its Lagrange multiplier.</summary>
    public static (Matrix<double> Weights, double[] Variances) Ordinary(Kernel kernel, Coordinates places, int[] read, double noise = 0)
    {
        var all = Lists.Indices(places.X.Count);
        var among = Covariance(kernel, places, read) + (noise * Identity(read.Length));
        var system = Matrix<double>.Build.Dense(read.Length + 1, read.Length + 1, 1);
        system.SetSubMatrix(0, 0, among);
        system[read.Length, read.Length] = 0;
        var right = Covariance(kernel, places, read, all).Stack(Matrix<double>.Build.Dense(1, all.Length, 1));
        var solved = system.Inverse() * right;
        var variances = solved.PointwiseMultiply(right).ColumnSums().Select(explained => kernel.Variance + kernel.Nugget - explained);
        return (solved.RemoveRow(read.Length).Transpose(), [.. variances]);
    }
}
