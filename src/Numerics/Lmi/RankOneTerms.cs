namespace Acuity.Numerics;

/// <summary>The coefficients wₖ·vₖvₖᵀ of one semidefinite block, for which every operation is a matrix product.</summary>
internal sealed class RankOneTerms
{
    // Entries that agree with an outer product to this share are that product.
    private const double Rounding = 1e-14;

    private readonly int[] variables;
    private readonly double[] weights;

    // One vₖ a row, so that work on all coefficients at once runs along columns.
    private readonly Dense vectors;

    // V X and V Y, for the X and Y of the last Schur complement.
    private readonly Dense vx;
    private readonly Dense vy;

    public RankOneTerms(int size, List<(int Variable, double Weight, double[] Vector)> terms)
    {
        terms.Sort((a, b) => a.Variable - b.Variable);
        variables = new int[terms.Count];
        weights = new double[terms.Count];
        var columns = new Dense(size, terms.Count);
        for (var k = 0; k < terms.Count; k++)
        {
            (variables[k], weights[k], var vector) = terms[k];
            vector.CopyTo(columns.Column(k));
        }

        vectors = columns.Transpose();
        vx = new Dense(Count, size);
        vy = new Dense(Count, size);
    }

    public int Count => variables.Length;

    /// <summary>Recognises w·v vᵀ among the distinct entries of one triangle.</summary>
    public static (double Weight, double[] Vector)? Detect(MatrixEntry[] entries, int size)
    {
        // Short coefficients are cheaper as sparse ones.
        if (entries.Length < Math.Max(3, size / 2))
        {
            return null;
        }

        var pivot = entries.MaxBy(entry => entry.Row == entry.Column ? Math.Abs(entry.Value) : 0);
        var vector = new double[size];
        var support = 0L;
        foreach (var (row, column, value) in entries.Where(entry => entry.Row == pivot.Row || entry.Column == pivot.Row))
        {
            vector[row + column - pivot.Row] = value / pivot.Value;
            support++;
        }

        var matches = pivot.Row == pivot.Column && entries.Length == support * (support + 1) / 2
            && entries.All(entry =>
                Math.Abs(entry.Value - (pivot.Value * vector[entry.Row] * vector[entry.Column])) <= Rounding * Math.Abs(entry.Value));
        return matches ? (pivot.Value, vector) : null;
    }

    /// <summary>Z ← Σ xₖwₖ·vₖvₖᵀ.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Combine(ReadOnlySpan<double> x, Dense target)
    {
        using var scaled = new Scratch(Count, vectors.Columns);
        vectors.Values.CopyTo(scaled.Values);
        Product.MultiplyLower(1, vectors.T, Weigh(x, scaled.Matrix), 0, target);
        target.MirrorLower();
    }

    /// <summary>Z ← β·Z + Σ xₖwₖ·(A vₖ)(Y vₖ)ᵀ, with Y that of the last <see cref="AddSchur"/>, and A its X unless given.</summary>
    public void AddSandwich(Dense? left, ReadOnlySpan<double> x, double beta, Dense target)
    {
        using var scaled = new Scratch(Count, vectors.Columns);
        if (left is { } given)
        {
            Product.Multiply(1, vectors, given, 0, scaled.Matrix);
        }
        else
        {
            vx.Values.CopyTo(scaled.Values);
        }

        Product.Multiply(1, Weigh(x, scaled.Matrix).T, vy, beta, target);
    }

    /// <summary>yₖ ← yₖ + wₖ·vₖᵀX vₖ.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddInnerProducts(Dense x, Span<double> target)
    {
        using Scratch product = new(Count, vectors.Columns);
        using Scratch sums = new(Count);
        Product.Multiply(1, vectors, x, 0, product.Matrix);
        sums.Values.Clear();
        for (var j = 0; j < vectors.Columns; j++)
        {
            Vectors.AddProduct(1, vectors.Column(j), product.Matrix.Column(j), sums.Values);
        }

        for (var k = 0; k < Count; k++)
        {
            target[variables[k]] += weights[k] * sums.Values[k];
        }
    }

    /// <summary>Adds (V X Vᵀ) ∘ (V Y Vᵀ), weighted, to the lower triangle of M, and the cross terms with the sparse coefficients.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddSchur(Dense x, Dense y, SparseTerms sparse, Dense schur)
    {
        using Scratch vxv = new(Count, Count);
        using Scratch vyv = new(Count, Count);
        Product.Multiply(1, vectors, x, 0, vx);
        Product.Multiply(1, vectors, y, 0, vy);
        Product.MultiplyLower(1, vx, vectors.T, 0, vxv.Matrix);
        Product.MultiplyLower(1, vy, vectors.T, 0, vyv.Matrix);
        for (var j = 0; j < Count; j++)
        {
            Span<double> first = vxv.Matrix.Column(j);
            Span<double> second = vyv.Matrix.Column(j);
            Span<double> column = schur.Column(variables[j]);
            for (var i = j; i < Count; i++)
            {
                column[variables[i]] += weights[i] * weights[j] * first[i] * second[i];
            }
        }

        sparse.AddSchurAgainst(variables, weights, vx, vy, schur);
    }

    private Dense Weigh(ReadOnlySpan<double> x, Dense rows)
    {
        using var factors = new Scratch(Count);
        for (var k = 0; k < Count; k++)
        {
            factors.Values[k] = x[variables[k]] * weights[k];
        }

        return rows.ScaleRows(factors.Values);
    }
}
