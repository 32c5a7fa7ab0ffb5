namespace Acuity.Design;

/// <summary>
/// Theorem 1 of Das and Bhattacharya as printed, in whitened units, where the bound P is I:
/// [P − Σxx + Σxy S Σxyᵀ, Σxy S; S Σxyᵀ, Σyy⁻¹ + S] ⪰ 0 with S = diag(μ). It serves for export, and as a test oracle.
/// </summary>
internal sealed class PaperFormulation : Formulation
{
    private readonly Dense inverseCoordinates;

    public PaperFormulation(SensorSpan span, EqualSpend scale)
        : base(span, scale)
    {
        Require.That(
            span.Problem.Criterion == Criterion.Spectral,
            "the paper's form",
            $"covers the bounds 'covariance' and 'fractionOfPrior' only; use the reduced form");
        Require.That(
            span.Rank == span.Sensors.Length,
            "the paper's form",
            $"needs an invertible measurement covariance, but its rank is {span.Rank} of {span.Sensors.Length}; use the reduced form");
        inverseCoordinates = span.InverseCoordinates ?? Dense.Of(span.Coordinates.ToMatrix().Inverse());
    }

    private int TargetCount => Span.Problem.Targets.Columns;

    public override Certificate Certify(SdpPoint point, double accuracy)
    {
        // g = W g₁ + B Σyy⁻¹ g₂ has bᵢᵀg = (Σxyᵀg₁ + g₂)ᵢ, which is what the block's coefficients measure.
        // This form is not scaled, so its dual is, to a unit diagonal.
        double[] sizes = [.. point.Dual[0].Diagonal().Select(entry => Math.Sqrt(Math.Max(entry, 1e-300)))];
        var scaled = Dense.Of(point.Dual[0]).Clone().ScaleColumns(j => 1 / sizes[j]).ScaleRows(Array.ConvertAll(sizes, size => 1 / size));
        var root = DualRoot(scaled, 1e-4 * accuracy).ScaleRows(sizes).Scale(Math.Sqrt(CostScale));
        var top = root.RowRange(0, TargetCount);
        var seen = Product.Of(Span.Seen, top);
        Product.Multiply(1, inverseCoordinates.T, root.RowsFrom(TargetCount), 1, seen);
        return new Certificate(Span.Join(seen, Product.Of(Span.Unseen, top)));
    }

    protected override IEnumerable<SdpBlock> Blocks()
    {
        var size = TargetCount + Units.Length;
        var constant = new Dense(size, size);
        Product.Gram(Span.Problem.Targets).CopyTo(constant.Block(0, 0, TargetCount, TargetCount));
        constant.Block(0, 0, TargetCount, TargetCount).AddToDiagonal(-1);
        Product.Outer(inverseCoordinates).Scale(-1).CopyTo(constant.Corner(TargetCount));

        // Sensor i contributes μᵢ·[Σxy eᵢ; eᵢ][Σxy eᵢ; eᵢ]ᵀ.
        var vectors = Product.Of(Span.Seen.T, Span.Coordinates).Over(Dense.Identity(Units.Length));
        var terms = Units.Select(
            (unit, k) => new SdpTerm(k, new RankOneCoefficient(Vector<double>.Build.Dense(vectors.Column(k).ToArray()), unit)));
        yield return new SdpBlock(BlockKind.Semidefinite, size, new DenseCoefficient(constant.ToMatrix()), [.. terms]);
    }
}
