namespace Acuity.Design;

/// <summary>
/// The limits h(x) ≥ 1 on the precisions x that a design adds, where h is one over a whitened variance or over a sum of them. Each h is
/// concave, and nearly linear. Its Newton matrix is D − Σ y∇²h + Σ (y/s)∇h∇hᵀ, for a diagonal D, multipliers y and slacks s.
/// </summary>
internal abstract class LocalLimits(LocalVariances variances, SparseRows pattern)
{
    private readonly EnvelopeCholesky matrix = EnvelopeOf(variances);

    public LocalVariances Variances => variances;

    public int Count => pattern.Count;

    /// <summary>The variables of each limit.</summary>
    public SparseRows Pattern => pattern;

    /// <summary>Each h, as it was last evaluated.</summary>
    public double[] Values { get; } = new double[pattern.Count];

    /// <summary>∂h/∂x for each entry of the pattern: the Jacobian J.</summary>
    public double[] Slopes { get; } = new double[pattern.EntryCount];

    public static LocalLimits Of(LocalVariances variances, Criterion criterion) =>
        criterion == Criterion.Total ? new LimitsOnMeans(variances) : new LimitsOnEach(variances);

    public double[] Times(ReadOnlySpan<double> step) => pattern.Times(Slopes, step);

    public double[] TransposedTimes(ReadOnlySpan<double> weights) => pattern.TransposedTimes(Slopes, weights, variances.VariableCount);

    public void Evaluate(ReadOnlySpan<double> added)
    {
        variances.Evaluate(added);
        Collect();
    }

    /// <summary>Evaluates the limits, and forms the Newton matrix but for its diagonal D.</summary>
    public virtual void Expand(ReadOnlySpan<double> added, double[] multipliers, double[] slacks)
    {
        matrix.Clear();
        variances.Evaluate(added, matrix, term => WeightsOf(term, multipliers, slacks));
        Collect();
    }

    /// <summary>Adds D, raises the whole diagonal by a share, and factors the matrix. False if it is not positive definite.</summary>
    public virtual bool TryFactor(double[] diagonal, double shift)
    {
        for (var variable = 0; variable < diagonal.Length; variable++)
        {
            matrix[variable, variable] = (matrix[variable, variable] + diagonal[variable]) * (1 + shift);
        }

        return matrix.TryFactor();
    }

    /// <summary>Multiplies a vector by the inverse of the Newton matrix.</summary>
    public virtual void Solve(Span<double> vector) => SolveSparse(vector);

    /// <summary>For h = 1/v, the Newton matrix has α∇²v + β∇v∇vᵀ, with α = y h² and β = (y/s) h⁴ − 2 y h³.</summary>
    protected static (double OfCurvature, double OfSlopes) Weights(double value, double multiplier, double slack)
    {
        var ofCurvature = multiplier * value * value;
        return (ofCurvature, ofCurvature * value * ((value / slack) - 2));
    }

    /// <summary>The α and the β that a term adds to the sparse part of the matrix.</summary>
    protected abstract (double OfCurvature, double OfSlopes) WeightsOf(int term, double[] multipliers, double[] slacks);

    /// <summary>Makes the values and the slopes from those of the variances.</summary>
    protected abstract void Collect();

    protected void SolveSparse(Span<double> vector)
    {
        matrix.Solve(vector);
        matrix.SolveTransposed(vector);
    }

    private static EnvelopeCholesky EnvelopeOf(LocalVariances variances)
    {
        var entries = variances.FirstNeighbours.Select((first, variable) => variable - first + 1L).Sum();
        Require.That(
            entries <= Limits.Cells,
            Localization.Place,
            $"links the sensors by a matrix of {entries:N0} entries, above the limit of {Limits.Cells:N0}. Take a smaller half-width");
        return new EnvelopeCholesky(variances.FirstNeighbours);
    }
}

/// <summary>A limit on each variance.</summary>
internal sealed class LimitsOnEach(LocalVariances variances) : LocalLimits(variances, variances.Pattern)
{
    protected override (double, double) WeightsOf(int term, double[] multipliers, double[] slacks) =>
        Weights(1 / Variances.Values[term], multipliers[term], slacks[term]);

    [MethodImpl(AggressiveOptimization)]
    protected override void Collect()
    {
        for (var limit = 0; limit < Count; limit++)
        {
            var entries = Pattern.EntriesOf(limit);
            Values[limit] = 1 / Variances.Values[limit];
            Vectors.Blend(Values[limit] * Values[limit], Variances.Slopes.AsSpan(entries), 0, Slopes.AsSpan(entries));
        }
    }
}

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
