namespace Acuity.Backends.Admm;

/// <summary>
/// An equilibrated problem, with all its blocks laid end to end in one vector. Block by block, the map 𝒜x = Σ xᵢFᵢ and the
/// constant F₀ are multiplied entrywise by weights that keep the cone: eᵢeⱼ for a semidefinite block, eᵢ² for a linear one.
/// </summary>
internal sealed class ScaledProblem
{
    // Dependent variables make the Gram matrix singular, so it is always shifted a little.
    private const double Regularization = 1e-12;

    private readonly BlockMap[] maps;
    private readonly int[] offsets;
    private readonly Projector?[] projectors;
    private readonly double[] weighted;
    private readonly Dense gramFactor;
    private readonly bool acrossBlocks;

    public ScaledProblem(SdpProblem problem)
    {
        Cost = problem.Cost.ToArray();
        maps = [.. problem.Blocks.Select(
            block => block.Kind == BlockKind.Linear ? (BlockMap)new LinearMap(block) : new SemidefiniteMap(block))];
        projectors = [.. problem.Blocks.Select(block => block.Kind == BlockKind.Linear ? null : new Projector(block.Size))];
        offsets = new int[maps.Length + 1];
        for (var b = 0; b < maps.Length; b++)
        {
            offsets[b + 1] = checked(offsets[b] + maps[b].Constant.Values.Length);
        }

        Weights = new double[Length];
        Constant = new double[Length];
        weighted = new double[Length];
        var gram = new Dense(Cost.Length, Cost.Length);
        foreach (var (b, squares) in Equilibration.SquaredRowScales(problem).Index())
        {
            Weigh(b, squares, gram);
        }

        Vectors.Multiply(Weights, Constant);
        ColumnNorms = [.. Enumerable.Range(0, Cost.Length).Select(i => Math.Sqrt(gram[i, i]))];
        gramFactor = new Dense(Cost.Length, Cost.Length);
        IsUsable = Cholesky.TryFactorShifted(gram, gramFactor, firstShift: Regularization);
        acrossBlocks = projectors.Count(projector => projector is not null) > 1 && Length > 1000;
    }

    public double[] Cost { get; }

    public double[] Constant { get; }

    public double[] Weights { get; }

    /// <summary>The norm of each weighted Fᵢ.</summary>
    public double[] ColumnNorms { get; }

    /// <summary>False where 𝒜ᵀ𝒜 overflowed.</summary>
    public bool IsUsable { get; }

    public int Length => offsets[^1];

    public int BlockCount => maps.Length;

    public Dense Block(double[] vector, int b) => new Dense(vector, Length, 1).Reshape(offsets[b], maps[b].Size, maps[b].Constant.Columns);

    /// <summary>y ← 𝒜x.</summary>
    public void Apply(ReadOnlySpan<double> x, double[] y)
    {
        for (var b = 0; b < maps.Length; b++)
        {
            maps[b].Combine(x, Block(y, b));
        }

        Vectors.Multiply(Weights, y);
    }

    /// <summary>x ← 𝒜ᵀy.</summary>
    public void ApplyTransposed(ReadOnlySpan<double> y, Span<double> x)
    {
        Array.Clear(weighted);
        Vectors.AddProduct(1, Weights, y, weighted);
        x.Clear();
        for (var b = 0; b < maps.Length; b++)
        {
            maps[b].AddInnerProducts(Block(weighted, b), x);
        }
    }

    /// <summary>x ← (𝒜ᵀ𝒜)⁻¹x. The factor does not depend on the penalty, so it is computed once.</summary>
    public void SolveGram(Span<double> x) => Cholesky.Solve(gramFactor, x);

    /// <summary>Writes the point of the cones that is nearest to −v.</summary>
    public void NegativePart(double[] v, double[] part) => Workers.For(maps.Length, acrossBlocks, (self: this, v, part), static (job, b) =>
    {
        Dense from = job.self.Block(job.v, b);
        Dense to = job.self.Block(job.part, b);
        if (job.self.projectors[b] is { } projector)
        {
            projector.NegativePart(from, to);
            return;
        }

        for (var i = 0; i < from.Rows; i++)
        {
            to[i, 0] = Math.Max(0, -from[i, 0]);
        }
    });

    private void Weigh(int b, double[] squares, Dense gram)
    {
        var weights = Block(Weights, b);
        var diagonal = maps[b].Identity(1).ScaleRows(squares);
        maps[b].Constant.CopyTo(Block(Constant, b));
        maps[b].AddSchur(diagonal, diagonal, gram);
        var roots = Array.ConvertAll(squares, Math.Sqrt);
        weights.Values.Fill(1);
        if (projectors[b] is null)
        {
            weights.ScaleRows(squares);
        }
        else
        {
            weights.ScaleRows(roots).ScaleColumns(j => roots[j]);
        }
    }
}
