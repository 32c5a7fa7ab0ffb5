namespace Acuity.Filters;

/// <summary>The ETKF with the symmetric square root, in gain form so that it also works on a localised prior.</summary>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class EnsembleTransformFilter(EnsembleOptions? options = null) : EnsembleFilter(options)
{
    /// <inheritdoc/>
    protected override Matrix<double> UpdateAnomalies(Analysis analysis, Random random) => Transformed(analysis);

    internal static Matrix<double> Transformed(Analysis analysis)
    {
        // With S = Λ½B, A (I + SᵀS)^−½ = A − A Sᵀ f(S Sᵀ) S = A − A f(SᵀS) SᵀS, where f(x) = 1/(1 + x + √(1 + x)).
        // The last S is the members' own, and all else comes from the prior.
        double[] weights = [.. analysis.Precisions.Select(Math.Sqrt)];
        var prior = analysis.Forecast.Prior;
        var scaled = analysis.OnUsed(prior.MeasurementFactor).ScaleRows(weights);
        var members = Dense.Of(analysis.MeasurementAnomalies).Clone().ScaleRows(weights);
        var transposedGain = scaled.Rows < scaled.Columns
            ? Damp(Product.Outer(scaled), Product.Of(scaled, Dense.Of(prior.StateFactor).T))
            : Product.Of(scaled, Damp(Product.Gram(scaled), Dense.Of(prior.StateFactor).Transpose()));
        var updated = Dense.Of(analysis.StateAnomalies).Clone();
        Product.Multiply(-1, transposedGain.T, members, 1, updated);
        return updated.ToMatrix();
    }

    private static Dense Damp(Dense symmetric, Dense operand)
    {
        var (values, vectors) = SymmetricEigen.Decompose(symmetric);
        var factors = Array.ConvertAll(values, Analysis.Damping);
        return Product.Of(vectors, Product.Of(vectors.T, operand).ScaleRows(factors));
    }
}
