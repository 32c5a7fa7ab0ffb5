namespace Acuity.Filters;

/// <summary>The stochastic EnKF: each member is updated towards its own perturbed readings. The perturbations are centred.</summary>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class StochasticEnsembleFilter(EnsembleOptions? options = null) : EnsembleFilter(options)
{
    /// <inheritdoc/>
    protected override Matrix<double> UpdateAnomalies(Analysis analysis, Random random)
    {
        // A − K (B + E), with E the anomalies of the readings' noise.
        var noise = Normals.Standard(analysis.StateAnomalies.ColumnCount, analysis.Used.Count, random);
        Anomalies.Centre(noise);
        var perturbed = noise.ScaleColumns(k => 1 / Math.Sqrt(analysis.Precisions[k])).Transpose();
        Vectors.Add(1, Dense.Of(analysis.MeasurementAnomalies).Values, perturbed.Values);
        var updated = Dense.Of(analysis.StateAnomalies).Clone();
        Product.Multiply(-1, Dense.Of(analysis.Gain), perturbed, 1, updated);
        return updated.ToMatrix();
    }
}
