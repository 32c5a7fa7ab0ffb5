namespace Acuity.Design;

/// <summary>A limit on the mean variance in each scenario. Its ∇v∇vᵀ is dense, so Woodbury's identity keeps it out of the matrix.</summary>
internal sealed class LimitsOnMeans : LocalLimits
{
    private readonly int[] limitOfTerm;

    // The Newton matrix is M + G diag(weights) Gᵀ, with the sparse M and one column of G for each ∇h. This is M⁻¹G.
    private readonly Dense solvedSlopes;
    private readonly double[] weights;
    private Matrix<double>? correction;

    public LimitsOnMeans(LocalVariances variances)
        : base(variances, AllVariables(variances))
    {
        var scenarios = ScenariosOf(variances);
        limitOfTerm = Array.ConvertAll(variances.Terms, term => Array.IndexOf(scenarios, term.Scenario));
        solvedSlopes = new Dense(variances.VariableCount, Count);
        weights = new double[Count];
    }

    private Dense SlopeColumns => new(Slopes, Variances.VariableCount, Count);

    /// <summary>The weights need each whole sum, so the limits are evaluated first.</summary>
    public override void Expand(ReadOnlySpan<double> added, double[] multipliers, double[] slacks)
    {
        Evaluate(added);
        base.Expand(added, multipliers, slacks);
        for (var limit = 0; limit < Count; limit++)
        {
            weights[limit] = Weights(Values[limit], multipliers[limit], slacks[limit]).OfSlopes / Math.Pow(Values[limit], 4);
        }
    }

    public override bool TryFactor(double[] diagonal, double shift)
    {
        if (!base.TryFactor(diagonal, shift))
        {
            return false;
        }

        SlopeColumns.CopyTo(solvedSlopes);
        for (var limit = 0; limit < Count; limit++)
        {
            SolveSparse(solvedSlopes.Column(limit));
        }

        // With W = diag(weights), the inverse is M⁻¹ − M⁻¹G (I + W GᵀM⁻¹G)⁻¹ W GᵀM⁻¹.
        var inner = Product.Of(SlopeColumns.T, solvedSlopes).ScaleRows(weights);
        inner.AddToDiagonal(1);
        correction = inner.ToMatrix().Solve(Matrix<double>.Build.DenseOfDiagonalArray(weights));
        return true;
    }

    public override void Solve(Span<double> vector)
    {
        SolveSparse(vector);
        var amounts = correction! * Vector<double>.Build.Dense(Times(vector));
        Product.AddTo(-1, solvedSlopes, amounts.ToArray(), vector);
    }

    protected override (double, double) WeightsOf(int term, double[] multipliers, double[] slacks)
    {
        var limit = limitOfTerm[term];
        return (Weights(Values[limit], multipliers[limit], slacks[limit]).OfCurvature, 0);
    }

    protected override void Collect()
    {
        for (var limit = 0; limit < Count; limit++)
        {
            var isOwn = Array.ConvertAll(limitOfTerm, own => own == limit ? 1.0 : 0);
            var slopes = Variances.Pattern.TransposedTimes(Variances.Slopes, isOwn, Variances.VariableCount);
            Values[limit] = 1 / Vectors.Dot(isOwn, Variances.Values);
            Vectors.Blend(Values[limit] * Values[limit], slopes, 0, SlopeColumns.Column(limit));
        }
    }

    private static int[] ScenariosOf(LocalVariances variances) => [.. variances.Terms.Select(term => term.Scenario).Distinct().Order()];

    private static SparseRows AllVariables(LocalVariances variances) =>
        SparseRows.Of(ScenariosOf(variances).Length, (_, all) => all.AddRange(Enumerable.Range(0, variances.VariableCount)));
}
