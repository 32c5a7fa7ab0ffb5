namespace Acuity.Design;

/// <summary>
/// Theorem 1 of Das and Bhattacharya as printed, in units where the bound P is I and each sensor has unit variance:
/// [P − Σxx + Σxy S Σxyᵀ, Σxy S; S Σxyᵀ, Σyy⁻¹ + S] ⪰ 0, with the precisions as S. It serves for export, and as a test oracle.
/// </summary>
internal sealed class PaperLmi : ScenarioLmi
{
    private const string Place = "the paper's form";

    private readonly Dense coordinates;
    private readonly Dense inverseCoordinates;
    private readonly double[] deviations;

    public PaperLmi(SensorSpan span, double[] units, double costScale)
        : base(span, units, costScale)
    {
        Require.That(
            span.Scenario.Criterion == Criterion.Spectral,
            Place,
            $"covers the bounds 'covariance' and 'fractionOfPrior' only; use the reduced form");
        Require.That(
            span.Rank == span.Sensors.Length,
            Place,
            $"needs an invertible measurement covariance, but its rank is {span.Rank} of {span.Sensors.Length}; use the reduced form");
        coordinates = span.Coordinates.Clone();
        deviations = coordinates.NormalizeColumns();
        inverseCoordinates = Dense.Of(coordinates.ToMatrix().Inverse());
    }

    private int TargetCount => Span.Targets.Length;

    public override IEnumerable<SdpBlock> Blocks(int firstExtraVariable)
    {
        var size = TargetCount + Units.Length;
        var constant = new Dense(size, size);
        var corner = constant.Block(0, 0, TargetCount, TargetCount);
        Product.Gram(Span.Seen.Over(Span.Unseen)).CopyTo(corner);
        corner.AddToDiagonal(-1);
        Product.Outer(inverseCoordinates).Scale(-1).CopyTo(constant.Corner(TargetCount));

        // Sensor i contributes Sᵢᵢ·[Σxy eᵢ; eᵢ][Σxy eᵢ; eᵢ]ᵀ.
        var vectors = Product.Of(Span.Seen.T, coordinates).Over(Dense.Identity(Units.Length));
        SdpTerm Term(int k) =>
            new(
                k,
                new RankOneCoefficient(Vector<double>.Build.Dense(vectors.Column(k).ToArray()), Units[k] * deviations[k] * deviations[k]));
        return [new SdpBlock(BlockKind.Semidefinite, size, new DenseCoefficient(constant.ToMatrix()), Lists.Of(Units.Length, Term))];
    }

    public override Certificate Certify(Dense[] dual, double accuracy)
    {
        // This form is not scaled, so its dual is, to a unit diagonal, and far less of it is dropped.
        const double LeastDiagonal = 1e-300;
        const double Sharpening = 1e-4;
        var sizes = Lists.Of(dual[0].Rows, i => Math.Sqrt(Math.Max(dual[0][i, i], LeastDiagonal)));
        var scaled = dual[0].Clone().ScaleColumns(j => 1 / sizes[j]).ScaleRows(Array.ConvertAll(sizes, size => 1 / size));
        var root = DualRoot(scaled, Sharpening * accuracy).ScaleRows(sizes).Scale(Math.Sqrt(CostScale));

        // g = W g₁ + B Σyy⁻¹ g₂ has bᵢᵀg = (Σxyᵀg₁ + g₂)ᵢ, which is what the block's coefficients measure.
        var top = root.RowRange(0, TargetCount);
        var seen = Product.Of(Span.Seen, top);
        Product.Multiply(1, inverseCoordinates.T, root.RowsFrom(TargetCount), 1, seen);
        return Along(seen, Product.Of(Span.Unseen, top), []);
    }
}
