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
