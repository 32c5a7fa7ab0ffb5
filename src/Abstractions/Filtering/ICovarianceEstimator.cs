namespace Acuity.Abstractions;

/// <summary>Points that have been through a window, one column each. Angles are unwrapped, so plain means are right.</summary>
/// <param name="States">The state at the last step, or the states of all steps in turn.</param>
/// <param name="Measurements">The noise-free readings, step by step.</param>
/// <param name="Steps">The number of steps.</param>
public sealed record Ensemble(Matrix<double> States, Matrix<double> Measurements, int Steps);

/// <summary>Turns propagated points into means and covariances.</summary>
public interface ICovarianceEstimator
{
    /// <summary>The means and the joint prior.</summary>
    Forecast Estimate(Ensemble ensemble);
}
