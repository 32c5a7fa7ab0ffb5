namespace Acuity.Design;

/// <summary>
/// The sensors or the targets of one scenario. Quantity j is sⱼ·(aⱼᵀz + its own part), where aⱼ is a row of a factor. The factor is
/// the prior's own wherever that is possible, and is read a block at a time, so a large one is never copied.
/// </summary>
internal sealed record Quantities
{
    /// <summary>The rows read at once: few enough for their products to stay in the cache.</summary>
    public const int BlockRows = 2048;

    // The rows that are multiplied at once. A tall factor's columns lie so far apart that these are best copied together first.
    private const int StripRows = 240;

    // A covariance is worth forming where it takes at most so many times the memory of the factor, and at most so many values.
    private const int MostRowsPerColumn = 4;
    private const double MostFormedValues = 6e7;

    private readonly double[] sharedVariances;
    private readonly double[] variancesBesideTheLevel;
    private readonly Lazy<Dense> covariance;

    /// <param name="factor">One row a quantity.</param>
    /// <param name="formed">The factor times its transpose, where that is known already.</param>
    /// <param name="levels">1 if the factor's first column is a vague level, and otherwise 0.</param>
    public Quantities(Dense factor, Dense? formed = null, int levels = 0)
    {
        Factor = factor;
        BesideTheLevel = factor.ColumnsFrom(levels);
        Scales = new double[factor.Rows];
        Array.Fill(Scales, 1);
        sharedVariances = factor.SquaredRowNorms();
        variancesBesideTheLevel = HasLevel ? BesideTheLevel.SquaredRowNorms() : sharedVariances;
        covariance = new Lazy<Dense>(() => formed ?? Product.Outer(BesideTheLevel), LazyThreadSafetyMode.PublicationOnly);
    }

    public Dense Factor { get; }

    /// <summary>The factor without its vague level, which would drown the other digits of a covariance.</summary>
    public Dense BesideTheLevel { get; }

    public bool HasLevel => BesideTheLevel.Columns < Factor.Columns;

    /// <summary>sⱼ.</summary>
    public double[] Scales { get; init; }

    /// <summary>The variance of each own part, before scaling: from a noise floor or from shrinkage. Null for none.</summary>
    public double[]? Own { get; init; }

    public int Count => Factor.Rows;

    /// <summary>Whether the factor is so nearly square that work on the covariance is cheaper than work on the factor.</summary>
    public bool SuitsCovariance => Count <= MostRowsPerColumn * Factor.Columns && (double)Count * Count <= MostFormedValues;

    /// <summary>The factor times its transpose, before scaling, and without the level and the own parts.</summary>
    public Dense Covariance => covariance.Value;

    [MethodImpl(AggressiveInlining)]
    public double OwnVariance(int index) => Own is null ? 0 : Scales[index] * Scales[index] * Own[index];

    public double Variance(int index) => (Scales[index] * Scales[index] * sharedVariances[index]) + OwnVariance(index);

    [MethodImpl(AggressiveInlining)]
    public double VarianceBesideTheLevel(int index) =>
        (Scales[index] * Scales[index] * variancesBesideTheLevel[index]) + OwnVariance(index);

    /// <summary>Each quantity's coefficient on the level.</summary>
    public double[] Levels() => Lists.Of(Count, index => Scales[index] * Factor[index, 0]);

    public Quantities Scaled(Func<int, double> factor) => this with { Scales = Lists.Of(Count, index => Scales[index] * factor(index)) };

    /// <summary>Some of the quantities, with a factor of their own.</summary>
    public Quantities Only(int[] indices) => new(Factor.PickRows(indices)) { Scales = Scales.Pick(indices), Own = Own?.Pick(indices) };

    /// <summary>sⱼaⱼ for some quantities, as columns.</summary>
    public Dense Pick(IReadOnlyList<int> indices) => Factor.PickRows(indices).ScaleRows(Scales.Pick(indices)).Transpose();

    /// <summary>sⱼaⱼᵀG, one row a quantity.</summary>
    public Dense Project(Dense directions) => Product.Of(Factor, directions).ScaleRows(Scales);

    /// <summary>‖sⱼGᵀaⱼ‖² for every quantity.</summary>
    public double[] SquaredProjections(Dense directions)
    {
        // A triangular factor of the same outer product takes half the work, which repays its making over many rows.
        var isWorthCompressing = directions.Columns > directions.Rows || (directions.Columns == directions.Rows && Count > BlockRows);
        var narrow = isWorthCompressing ? new Operand(Qr.CompressColumns(directions), false, Structure.Lower) : directions;
        var norms = new double[Count];
        var blocks = (Count + BlockRows - 1) / BlockRows;
        Workers.For(blocks, parallel: blocks > Workers.Count, (Factor, narrow, norms), static (job, block) =>
        {
            var end = Math.Min((block + 1) * BlockRows, job.Factor.Rows);
            for (var first = block * BlockRows; first < end; first += StripRows)
            {
                var count = Math.Min(StripRows, end - first);
                AddSquaredProjections(job.Factor.RowRange(first, count), job.narrow, job.norms.AsSpan(first, count));
            }
        });
        Vectors.Multiply(Scales, norms);
        Vectors.Multiply(Scales, norms);
        return norms;
    }

    /// <summary>A root of Σ weightⱼ²·sⱼ²aⱼaⱼᵀ over some quantities, with no more columns than z has entries.</summary>
    public Dense Narrow(int[] indices, Func<int, double> weight)
    {
        var chunks = indices.Chunk(Math.Max(BlockRows, MostRowsPerColumn * Factor.Columns)).ToArray();
        var roots = Lists.Of(Math.Min(Workers.MostThreads, chunks.Length), _ => new Dense(0, Factor.Columns));
        Workers.For(roots.Length, parallel: true, 0, (_, part) =>
        {
            for (var chunk = part; chunk < chunks.Length; chunk += roots.Length)
            {
                var rows = Factor.PickRows(chunks[chunk]).ScaleRows(Array.ConvertAll(chunks[chunk], j => Scales[j] * weight(j)));
                roots[part] = Qr.Of(rows.Over(roots[part])).Coordinates();
            }
        });
        return roots.Aggregate(new Dense(0, Factor.Columns), (all, root) => all.Rows == 0 ? root : Qr.Of(all.Over(root)).Coordinates())
            .Transpose();
    }

    /// <summary>As many quantities as z has entries at most, with the same eigenvalues and trace under any readings.</summary>
    public Quantities Narrowed() => Count <= Factor.Columns ? this : new Quantities(Narrow(Lists.Indices(Count), _ => 1).Transpose());

    private static void AddSquaredProjections(Dense rows, Operand directions, Span<double> norms)
    {
        using var together = new Scratch(rows.Rows, rows.Columns);
        using var product = new Scratch(rows.Rows, directions.Columns);
        rows.CopyTo(together.Matrix);
        Product.Multiply(1, together.Matrix, directions, 0, product.Matrix);
        for (var j = 0; j < directions.Columns; j++)
        {
            Vectors.AddProduct(1, product.Matrix.Column(j), product.Matrix.Column(j), norms);
        }
    }
}
