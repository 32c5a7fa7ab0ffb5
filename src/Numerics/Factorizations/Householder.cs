namespace Acuity.Numerics;

/// <summary>
/// Reflectors H = I − τ·v vᵀ, stored as in LAPACK: v's first value is an implied 1 on the diagonal, and the rest lie below it.
/// </summary>
internal static class Householder
{
    /// <summary>The number of reflectors applied as one block.</summary>
    public const int BlockSize = 24;

    /// <summary>Turns x into (β, v₂, v₃, …) with H x = β·e₁, and returns τ.</summary>
    public static double Make(Span<double> x)
    {
        // Below this a sum of squares has lost its digits to underflow.
        const double Negligible = 1e-290;
        var tail = Vectors.SquaredNorm(x[1..]);
        if (tail < Negligible)
        {
            x[1..].Clear();
            return 0;
        }

        var head = x[0];
        x[0] = -Math.CopySign(Math.Sqrt((head * head) + tail), head);
        Vectors.Scale(1 / (head - x[0]), x[1..]);
        return (x[0] - head) / x[0];
    }

    /// <summary>C ← H C.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Reflect(ReadOnlySpan<double> reflector, double tau, Dense c)
    {
        SolveContext.ThrowIfAbandoned((double)c.Rows * c.Columns);
        var tail = reflector[1..];
        for (var j = 0; j < c.Columns && tau != 0; j++)
        {
            var column = c.Column(j);
            var projection = tau * (column[0] + Vectors.Dot(tail, column[1..]));
            column[0] -= projection;
            Vectors.Add(-projection, tail, column[1..]);
        }
    }

    /// <summary>C ← Q C, or Qᵀ C, for Q = H₁H₂⋯.</summary>
    public static void Apply(Dense reflectors, ReadOnlySpan<double> taus, bool transposed, Dense c)
    {
        var size = c.Columns < 12 || c.Rows < 32 ? 1 : BlockSize;
        var blocks = (taus.Length + size - 1) / size;
        for (var block = 0; block < blocks; block++)
        {
            var first = size * (transposed ? block : blocks - 1 - block);
            var count = Math.Min(size, taus.Length - first);
            if (count == 1)
            {
                Reflect(reflectors.Column(first)[first..], taus[first], c.RowsFrom(first));
            }
            else
            {
                ApplyBlock(reflectors.Corner(first).ColumnRange(0, count), taus.Slice(first, count), transposed, c.RowsFrom(first));
            }
        }
    }

    // H₁⋯Hₖ = I − V T Vᵀ with T upper triangular.
    private static void ApplyBlock(Dense reflectors, ReadOnlySpan<double> taus, bool transposed, Dense c)
    {
        var count = taus.Length;
        using Scratch vectors = new(reflectors.Rows, count);
        using Scratch square = new(count, 2 * count);
        using Scratch wide = new(count, 2 * c.Columns);
        Dense v = vectors.Matrix;
        Dense gram = square.Matrix.ColumnRange(0, count);
        Dense t = square.Matrix.ColumnsFrom(count);
        reflectors.CopyTo(v);
        v.ClearUpper();
        for (var j = 0; j < count; j++)
        {
            v[j, j] = 1;
        }

        Product.Multiply(1, v.T, v, 0, gram);
        t.Clear();
        for (var j = 0; j < count; j++)
        {
            Product.AddTo(-taus[j], t.Block(0, 0, j, j), gram.Column(j)[..j], t.Column(j)[..j]);
            t[j, j] = taus[j];
        }

        Dense projected = wide.Matrix.ColumnRange(0, c.Columns);
        Dense weighted = wide.Matrix.ColumnsFrom(c.Columns);
        Product.Multiply(1, v.T, c, 0, projected);
        Product.Multiply(1, new(t, transposed), projected, 0, weighted);
        Product.Multiply(-1, v, weighted, 1, c);
    }
}
