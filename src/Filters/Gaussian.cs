namespace Acuity.Filters;

/// <summary>Normal distributions.</summary>
public static class Gaussian
{
    /// <summary>A first estimate, at step 0. The covariance may be singular. One that is stored as a diagonal stays so.</summary>
    public static StateEstimate Estimate(Vector<double> mean, Matrix<double> covariance)
    {
        Require.Shape(covariance, Require.Finite(mean, "mean").Count, mean.Count, "covariance");
        return new StateEstimate(mean, CovarianceRoot.KeepingDiagonal(covariance, "covariance"));
    }
}
