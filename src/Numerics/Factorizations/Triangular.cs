namespace Acuity.Numerics;

/// <summary>Solves with a lower triangular L, of which only the lower triangle is read.</summary>
internal static unsafe class Triangular
{
    private const int Narrow = 24;
    private const int Strip = 8;

    /// <summary>Where to halve a dimension so that the first half is made of whole tiles.</summary>
    public static int Split(int size) => size > 2 * Narrow ? (size + Narrow) / (2 * Narrow) * Narrow : (size + 15) / 16 * 8;

    /// <summary>x ← L⁻¹x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Solve(Dense l, Span<double> x)
    {
        Shapes.Match(x.Length == l.Rows);
        fixed (double* lp = &l.Origin, xp = x)
        {
            nint stride = l.Stride;
            for (var first = 0; first < x.Length; first += Strip)
            {
                var end = Math.Min(first + Strip, x.Length);
                for (var i = first; i < end; i++)
                {
                    var sum = xp[i];
                    for (var j = first; j < i; j++)
                    {
                        sum -= lp[i + (j * stride)] * xp[j];
                    }

                    xp[i] = sum * (1 / lp[i + (i * stride)]);
                }

                Kernels.Active.CombineColumns(
                    -1, lp + end + (first * stride), stride, x.Length - end, end - first, xp + first, 1, 1, xp + end);
            }
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void SolveTransposed(Dense l, Span<double> x)
    {
        Shapes.Match(x.Length == l.Rows);
        var known = stackalloc double[Strip];
        fixed (double* lp = &l.Origin, xp = x)
        {
            nint stride = l.Stride;
            for (var end = x.Length; end > 0; end -= Strip)
            {
                var first = Math.Max(0, end - Strip);
                Kernels.Active.DotColumns(lp + end + (first * stride), stride, x.Length - end, end - first, xp + end, known);
                for (var j = end - 1; j >= first; j--)
                {
                    var sum = xp[j] - known[j - first];
                    for (var i = end - 1; i > j; i--)
                    {
                        sum -= lp[i + (j * stride)] * xp[i];
                    }

                    xp[j] = sum * (1 / lp[j + (j * stride)]);
                }
            }
        }
    }

    /// <summary>B ← L⁻¹B.</summary>
    public static void SolveLeft(Dense l, Dense b) => OnTranspose(l, b, SolveRightTransposed);

    /// <summary>B ← L⁻ᵀB.</summary>
    public static void SolveLeftTransposed(Dense l, Dense b) => OnTranspose(l, b, SolveRight);

    /// <summary>B ← B L⁻ᵀ.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void SolveRightTransposed(Dense l, Dense b)
    {
        Shapes.Match(l.Rows == b.Columns && l.Columns == b.Columns);
        if (l.Rows > Narrow)
        {
            var half = Split(l.Rows);
            SolveRightTransposed(l.Block(0, 0, half, half), b.ColumnRange(0, half));
            Product.Multiply(-1, b.ColumnRange(0, half), l.Block(half, 0, l.Rows - half, half).T, 1, b.ColumnsFrom(half));
            SolveRightTransposed(l.Corner(half), b.ColumnsFrom(half));
            return;
        }

        fixed (double* lp = &l.Origin, bp = &b.Origin)
        {
            for (var j = 0; j < l.Rows; j++)
            {
                var scale = 1 / l[j, j];
                Kernels.Active.CombineColumns(-scale, bp, b.Stride, b.Rows, j, lp + j, l.Stride, scale, bp + ((nint)j * b.Stride));
            }
        }
    }

    /// <summary>B ← B L⁻¹.</summary>
    public static void SolveRight(Dense l, Dense b)
    {
        Shapes.Match(l.Rows == b.Columns && l.Columns == b.Columns);
        if (l.Rows > Narrow)
        {
            var half = Split(l.Rows);
            SolveRight(l.Corner(half), b.ColumnsFrom(half));
            Product.Multiply(-1, b.ColumnsFrom(half), l.Block(half, 0, l.Rows - half, half), 1, b.ColumnRange(0, half));
            SolveRight(l.Block(0, 0, half, half), b.ColumnRange(0, half));
            return;
        }

        for (var j = l.Rows - 1; j >= 0; j--)
        {
            Product.AddTo(-1, b.ColumnsFrom(j + 1), l.Column(j)[(j + 1)..], b.Column(j));
            Vectors.Scale(1 / l[j, j], b.Column(j));
        }
    }

    /// <summary>Writes the upper triangular L⁻ᵀ, zeros included.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void InvertTransposed(Dense l, Dense inverse)
    {
        if (l.Rows <= Narrow)
        {
            inverse.Clear();
            inverse.AddToDiagonal(1);
            SolveRightTransposed(l, inverse);
            return;
        }

        var half = Split(l.Rows);
        var rest = l.Rows - half;
        Dense first = inverse.Block(0, 0, half, half);
        Dense coupling = inverse.Block(0, half, half, rest);
        InvertTransposed(l.Block(0, 0, half, half), first);
        Product.Multiply(-1, new(first, false, Structure.Upper), l.Block(half, 0, rest, half).T, 0, coupling);
        SolveRightTransposed(l.Corner(half), coupling);
        InvertTransposed(l.Corner(half), inverse.Corner(half));
        inverse.Block(half, 0, rest, half).Clear();
    }

    // Solves from the right vectorise along whole columns, which repays two transpositions.
    private static void OnTranspose(Dense l, Dense b, Action<Dense, Dense> solveRight)
    {
        const int Chunk = 1024;
        using var scratch = new Scratch(Math.Min(Chunk, b.Columns), b.Rows);
        for (var first = 0; first < b.Columns; first += Chunk)
        {
            var columns = b.ColumnRange(first, Math.Min(Chunk, b.Columns - first));
            var transposed = scratch.Matrix.RowRange(0, columns.Columns);
            columns.TransposeTo(transposed);
            solveRight(l, transposed);
            transposed.TransposeTo(columns);
        }
    }
}
