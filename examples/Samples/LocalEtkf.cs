using Acuity.Filters;

namespace Acuity.Samples;

/// <summary>
/// A localised ETKF for states on a ring. The design and the mean use the tapered covariance. Each state's anomalies get a transform
/// of their own, from the readings near it, with each precision tapered by its distance.
/// </summary>
internal sealed class LocalEtkf(int size, int members, double halfWidth) : EnsembleFilter(new()
{
    Members = members,
    PosteriorInflation = 1.03,
    Estimator = new LocalizedEstimator(new SampleEstimator(), LocalizedEstimator.Ring(size), LocalizedEstimator.Ring(size), halfWidth),
})
{
    protected override Matrix<double> UpdateAnomalies(Analysis analysis, Random random)
    {
        var updated = analysis.StateAnomalies.Clone();
        for (var state = 0; state < size; state++)
        {
            // With S = Λ½Y, the anomalies are multiplied by (I + SᵀS)^−½.
            var weights = analysis.Used.Select((sensor, k) => Math.Sqrt(analysis.Precisions[k] * Taper(state, sensor % size)));
            var scaled = Matrix<double>.Build.DiagonalOfDiagonalArray([.. weights]) * analysis.MeasurementAnomalies;
            var eigen = scaled.TransposeThisAndMultiply(scaled).Evd(Symmetricity.Symmetric);
            var damping = eigen.D.Diagonal().Map(value => 1 / Math.Sqrt(1 + value), Zeros.Include);
            var rotated = analysis.StateAnomalies.Row(state) * eigen.EigenVectors;
            updated.SetRow(state, eigen.EigenVectors * rotated.PointwiseMultiply(damping));
        }

        return updated;
    }

    private double Taper(int state, int device)
    {
        var distance = Math.Min(Math.Abs(state - device), size - Math.Abs(state - device));
        return Math.Exp(-1.5 * Math.Pow(distance / halfWidth, 2));
    }
}
