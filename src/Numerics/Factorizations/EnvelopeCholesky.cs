namespace Acuity.Numerics;

/// <summary>
/// A symmetric matrix that is stored by its envelope: each row from its first nonzero to the diagonal. The Cholesky factor fills nothing
/// outside that, so a band with a few full rows at its end takes time and memory linear in its size.
/// </summary>
internal sealed class EnvelopeCholesky
{
    // Rows are kept in panels of this height, so that the product kernel does the work. It is a multiple of every tile's sides.
    private const int Height = 48;

    private readonly Dense[] panels;
    private readonly int[] starts;

    /// <summary>A matrix of zeros, given the first column that each row may use.</summary>
    public EnvelopeCholesky(int[] firstColumns)
    {
        starts = [.. firstColumns.Chunk(Height).Select(rows => rows.Min() / Height * Height)];
        int RowsOf(int panel) => Math.Min(Height, firstColumns.Length - (panel * Height));
        panels = Lists.Of(starts.Length, panel => new Dense(RowsOf(panel), (panel * Height) + RowsOf(panel) - starts[panel]));
    }

    /// <summary>An entry on or below the diagonal, within the envelope.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref panels[row / Height][row % Height, column - starts[row / Height]];
    }

    public void Clear() => Array.ForEach(panels, panel => panel.Values.Clear());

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
            var own = x.Slice(panel * Height, panels[panel].Rows);
            Product.AddTo(-1, LeftOfTheDiagonal(panel), x[starts[panel]..(panel * Height)], own);
            Triangular.Solve(DiagonalBlock(panel), own);
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    public void SolveTransposed(Span<double> x)
    {
        var products = new double[x.Length];
        for (var panel = panels.Length - 1; panel >= 0; panel--)
        {
            var own = x.Slice(panel * Height, panels[panel].Rows);
            var earlier = x[starts[panel]..(panel * Height)];
            Triangular.SolveTransposed(DiagonalBlock(panel), own);
            Product.DotColumns(LeftOfTheDiagonal(panel), own, products.AsSpan(0, earlier.Length));
            Vectors.Add(-1, products.AsSpan(0, earlier.Length), earlier);
        }
    }

    private Dense LeftOfTheDiagonal(int panel) => panels[panel].ColumnRange(0, (panel * Height) - starts[panel]);

    private Dense DiagonalBlock(int panel) => panels[panel].ColumnsFrom((panel * Height) - starts[panel]);

    /// <summary>Forward substitution for some rows that are 0 before a start, and whose columns the factor covers already.</summary>
    private void Eliminate(Dense rows, int start)
    {
        for (var column = start; column < start + rows.Columns; column += Height)
        {
            var panel = column / Height;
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
