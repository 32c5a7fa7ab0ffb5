namespace Acuity.Numerics;

/// <summary>
/// A symmetric matrix that is stored by its envelope: each row from its first nonzero to the diagonal. The Cholesky factor fills nothing
/// outside that, so a band with a few full rows at its end takes time and memory linear in its size.
/// </summary>
internal sealed class EnvelopeCholesky
{
    // Rows are kept in panels, so that the product kernel does the work. The usual height is a multiple of every tile's sides. A band that
    // is narrower than that would be mostly padding, and gets lower panels.
    private const int UsualHeight = 48;
    private const int LowHeight = 16;

    private readonly int height;
    private readonly double[] storage;
    private readonly Dense[] panels;
    private readonly int[] starts;

    // For each row: where its column 0 would be stored.
    private readonly int[] origins;

    /// <summary>A matrix of zeros, given the first column that each row may use.</summary>
    public EnvelopeCholesky(int[] firstColumns)
    {
        var size = firstColumns.Length;
        height = firstColumns.Index().All(row => row.Index - row.Item < UsualHeight) ? LowHeight : UsualHeight;
        starts = [.. firstColumns.Chunk(height).Select(rows => rows.Min() / height * height)];
        var widths = Lists.Of(starts.Length, panel => Math.Min(size, (panel + 1) * height) - starts[panel]);
        storage = new double[checked(height * widths.Sum())];
        panels = new Dense[starts.Length];
        origins = new int[size];
        var used = 0;
        for (var panel = 0; panel < panels.Length; panel++)
        {
            var rows = Math.Min(height, size - (panel * height));
            panels[panel] = new Dense(storage, storage.Length, 1).Reshape(used, height, widths[panel]).RowRange(0, rows);
            for (var row = 0; row < rows; row++)
            {
                origins[(panel * height) + row] = used + row - (starts[panel] * height);
            }

            used += height * widths[panel];
        }
    }

    /// <summary>An entry on or below the diagonal, within the envelope.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref storage[origins[row] + (column * height)];
    }

    public void Clear() => Array.Clear(storage);

    /// <summary>Replaces the matrix by its factor L. False if it is not positive definite.</summary>
    public bool TryFactor()
    {
        for (var panel = 0; panel < panels.Length; panel++)
        {
            var left = LeftOfTheDiagonal(panel);
            Eliminate(left, starts[panel]);
            if (left.Columns > 0)
            {
                Product.MultiplyLower(-1, left, left.T, 1, DiagonalBlock(panel));
            }

            if (!Cholesky.TryFactor(DiagonalBlock(panel)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>B ← B L⁻ᵀ.</summary>
    public void SolveRightTransposed(Dense rows) => Eliminate(rows, 0);

    /// <summary>x ← L⁻¹x.</summary>
    public void Solve(Span<double> x)
    {
        for (var panel = 0; panel < panels.Length; panel++)
        {
            var own = x.Slice(panel * height, panels[panel].Rows);
            Product.AddTo(-1, LeftOfTheDiagonal(panel), x[starts[panel]..(panel * height)], own);
            Triangular.Solve(DiagonalBlock(panel), own);
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    public void SolveTransposed(Span<double> x)
    {
        var products = new double[x.Length];
        for (var panel = panels.Length - 1; panel >= 0; panel--)
        {
            var own = x.Slice(panel * height, panels[panel].Rows);
            var earlier = x[starts[panel]..(panel * height)];
            Triangular.SolveTransposed(DiagonalBlock(panel), own);
            Product.DotColumns(LeftOfTheDiagonal(panel), own, products.AsSpan(0, earlier.Length));
            Vectors.Add(-1, products.AsSpan(0, earlier.Length), earlier);
        }
    }

    private Dense LeftOfTheDiagonal(int panel) => panels[panel].ColumnRange(0, (panel * height) - starts[panel]);

    private Dense DiagonalBlock(int panel) => panels[panel].ColumnsFrom((panel * height) - starts[panel]);

    /// <summary>Forward substitution for some rows that are 0 before a start, and whose columns the factor covers already.</summary>
    private void Eliminate(Dense rows, int start)
    {
        for (var column = start; column < start + rows.Columns; column += height)
        {
            var panel = column / height;
            var block = rows.ColumnRange(column - start, panels[panel].Rows);
            var first = Math.Max(start, starts[panel]);
            if (first < column)
            {
                var factor = panels[panel].ColumnRange(first - starts[panel], column - first);
                Product.Multiply(-1, rows.ColumnRange(first - start, column - first), factor.T, 1, block);
            }

            Triangular.SolveRightTransposed(DiagonalBlock(panel), block);
        }
    }
}
