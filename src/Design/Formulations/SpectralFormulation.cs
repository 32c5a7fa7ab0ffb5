namespace Acuity.Design;

/// <summary>A matrix bound as one block: Σ μᵢvᵢvᵢᵀ ⪰ T, with T = W₁ (I − W₂ᵀW₂)⁻¹ W₁ᵀ − I.</summary>
internal sealed class SpectralFormulation : Formulation
{
    private readonly Congruence congruence;

    // L with L Lᵀ = I − W₂ᵀW₂: the room that the unseen part leaves.
    private readonly Dense room;

    // J W₁ L⁻ᵀ.
    private readonly Dense demand;

    public SpectralFormulation(SensorSpan span, EqualSpend scale)
        : base(span, scale)
    {
        congruence = new Congruence(span, Units);
        var left = span.UnseenGram.Clone().Scale(-1);
        room = new Dense(left.Rows, left.Rows);

        // No room at all is left where an unseen state sits exactly on its bound.
        var one = 1.0;
        do
        {
            left.CopyTo(room);
            room.AddToDiagonal(one);
            one = 1 + Math.Max(1e-14, 100 * (one - 1));
        }
        while (!Cholesky.TryFactor(room) && double.IsFinite(one));

        demand = Product.Of(congruence.Forward, span.Seen);
        Triangular.SolveRightTransposed(room, demand);
    }

    public override Certificate Certify(SdpPoint point, double accuracy)
    {
        // The unseen part of a null vector follows from its seen part: g₂ = W₂ (I − W₂ᵀW₂)⁻¹ W₁ᵀ g₁.
        var root = DualRoot(Dense.Of(point.Dual[0]), accuracy).Scale(Math.Sqrt(CostScale));
        var combination = Product.Of(root.T, demand);
        Triangular.SolveRight(room, combination);
        return new Certificate(Span.Join(congruence.ToSpan(root), Product.Of(Span.Unseen, combination.T)));
    }

    protected override IEnumerable<SdpBlock> Blocks()
    {
        var constant = Product.Outer(demand);
        Product.MultiplyLower(-1, congruence.Forward, congruence.Forward.T, 1, constant);
        constant.MirrorLower();
        yield return new SdpBlock(
            BlockKind.Semidefinite, Span.Rank, new DenseCoefficient(constant.ToMatrix()), congruence.Terms(Span.Rank));
    }

    protected override IEnumerable<Dense> DualBlocks(Certificate certificate) =>
        [Product.Outer(congruence.FromSpan(Span.Project(certificate.Directions))).Scale(1 / CostScale)];
}
