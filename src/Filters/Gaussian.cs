using MathNet.Numerics.Distributions;

namespace Acuity.Filters;

/// <summary>Normal distributions.</summary>
public static class Gaussian
{
    /// <summary>A first estimate, at step 0. The covariance may be singular.</summary>
    public static StateEstimate Estimate(Vector<double> mean, Matrix<double> covariance)
    {
        Require.Shape(covariance, Require.Finite(mean, "mean").Count, mean.Count, "covariance");
        return new StateEstimate(mean, CovarianceRoot.Of(covariance, "covariance").ToMatrix());
    }

    internal static Dense Standard(int rows, int columns, Random random)
    {
        var values = new double[rows * columns];
        Normal.Samples(random, values, 0, 1);
        return new Dense(values, rows, columns);
    }

    /// <summary>Columns drawn from N(0, G Gᵀ).</summary>
    internal static Dense Draw(Matrix<double> factor, int count, Random random) =>
        Product.Of(Dense.Of(factor), Standard(factor.ColumnCount, count, random));
}
