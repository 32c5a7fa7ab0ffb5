namespace Acuity.Design;

/// <summary>A matrix bound as one block: Σ λᵢvᵢvᵢᵀ ⪰ T, with T = W₁ (I − W₂ᵀW₂)⁻¹ W₁ᵀ − I.</summary>
internal sealed class SpectralLmi : ScenarioLmi
{
    private const double ShiftGrowth = 100;

    private readonly Congruence congruence;

    // L with L Lᵀ = I − W₂ᵀW₂: the room that the unseen part leaves.
    private readonly Dense room;

    // J W₁ L⁻ᵀ.
    private readonly Dense demand;

    public SpectralLmi(SensorSpan span, double[] units, double costScale)
        : base(span, units, costScale)
    {
        congruence = new Congruence(span, units);
        var left = span.UnseenGram.Clone().Scale(-1);
        room = new Dense(left.Rows, left.Rows);

        // No room at all is left where an unseen target sits exactly on its bound.
        var shift = 0.0;
        do
        {
            left.CopyTo(room);
            room.AddToDiagonal(1 + shift);
            shift = Math.Max(DirectFormulation.LeastRoom, ShiftGrowth * shift);
        }
        while (!Cholesky.TryFactor(room) && double.IsFinite(shift));

        demand = Product.Of(congruence.Forward, span.Seen);
        Triangular.SolveRightTransposed(room, demand);
    }

    public override IEnumerable<SdpBlock> Blocks(int firstExtraVariable)
    {
        var constant = Product.Outer(demand);
        Product.MultiplyLower(-1, congruence.Forward, congruence.Forward.T, 1, constant);
        constant.MirrorLower();
        return [new SdpBlock(BlockKind.Semidefinite, Span.Rank, new DenseCoefficient(constant.ToMatrix()), congruence.Terms(Span.Rank))];
    }

    public override Certificate Certify(Dense[] dual, double accuracy)
    {
        // The unseen part of a null vector follows from its seen part: g₂ = W₂ (I − W₂ᵀW₂)⁻¹ W₁ᵀ g₁.
        var root = DualRoot(dual[0], accuracy).Scale(Math.Sqrt(CostScale));
        var combination = Product.Of(root.T, demand);
        Triangular.SolveRight(room, combination);
        return Along(congruence.ToSpan(root), Product.Of(Span.Unseen, combination.T), []);
    }

    public override IEnumerable<Dense> DualBlocks(Certificate certificate, Dense directions) =>
        [Product.Outer(congruence.FromSpan(directions)).Scale(1 / CostScale)];
}
