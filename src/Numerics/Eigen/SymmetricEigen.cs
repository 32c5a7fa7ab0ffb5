namespace Acuity.Numerics;

/// <summary>
/// A symmetric matrix reduced to tridiagonal form, from which any part of its spectrum can be had.
/// One instance serves many matrices of one size without allocating.
/// </summary>
internal sealed class SymmetricEigen(int size)
{
    // Entries between this and one over it can be squared and summed as they are.
    private const double LargestUnscaled = 1e50;

    private readonly Dense reflectors = new(size, size);
    private readonly double[] diagonal = new double[size];
    private readonly double[] offDiagonal = new double[size];
    private readonly double[] taus = new double[size];
    private readonly Dense work = new(size, 4);
    private double scale;

    /// <summary>The eigenvalues in ascending order, and the eigenvectors as columns.</summary>
    public static (double[] Values, Dense Vectors) Decompose(Dense a)
    {
        var values = new double[a.Rows];
        var vectors = new Dense(a.Rows, a.Rows);
        new SymmetricEigen(a.Rows).Load(a).Pairs(0, values, vectors);
        return (values, vectors);
    }

    /// <summary>Reduces A, of which the lower triangle is read.</summary>
    [MethodImpl(AggressiveOptimization)]
    public SymmetricEigen Load(Dense a)
    {
        // A power of two brings the entries near 1 without rounding, so that their squares stay in range.
        var largest = 0.0;
        for (var j = 0; j < size; j++)
        {
            a.Column(j)[j..].CopyTo(reflectors.Column(j)[j..]);
            largest = Math.Max(largest, Math.Max(Math.Abs(a[j, j]), Math.Abs(a[size - 1, j])));
        }

        scale = largest is > LargestUnscaled or (> 0 and < 1 / LargestUnscaled) && double.IsFinite(largest)
            ? Math.ScaleB(1, Math.ILogB(largest))
            : 1;
        if (scale != 1)
        {
            reflectors.Scale(1 / scale);
        }

        Reduce();
        return this;
    }

    public int CountNegative() => Tridiagonal.CountNegative(diagonal, offDiagonal);

    /// <summary>One eigenvalue, by its place from 0 in ascending order.</summary>
    public double Value(int index)
    {
        var value = 0.0;
        Tridiagonal.Bisect(diagonal, offDiagonal, index, new Span<double>(ref value));
        return value * scale;
    }

    /// <summary>Ascending eigenvalues from the <paramref name="first"/>-lowest on, and their eigenvectors.</summary>
    public void Pairs(int first, Span<double> values, Dense vectors)
    {
        if (values.Length == 0)
        {
            return;
        }

        if (values.Length * 3 <= size)
        {
            Tridiagonal.Bisect(diagonal, offDiagonal, first, values);
            Tridiagonal.InverseIterate(diagonal, offDiagonal, values, vectors);
        }
        else
        {
            PickFromAll(first, values, vectors);
        }

        Vectors.Scale(scale, values);
        Householder.Apply(reflectors.RowsFrom(1), taus.AsSpan(0, Math.Max(0, size - 2)), transposed: false, vectors.RowsFrom(1));
    }

    private void PickFromAll(int first, Span<double> values, Dense vectors)
    {
        using var all = new Scratch(size, size);
        Span<double> d = work.Column(0);
        Span<double> e = work.Column(1);
        Span<double> order = work.Column(2);
        diagonal.CopyTo(d);
        offDiagonal.CopyTo(e);
        all.Values.Clear();
        all.Matrix.AddToDiagonal(1);
        Tridiagonal.Diagonalize(d, e, all.Matrix);
        for (var i = 0; i < size; i++)
        {
            order[i] = i;
        }

        d.Sort(order);
        for (var j = 0; j < values.Length; j++)
        {
            values[j] = d[first + j];
            all.Matrix.Column((int)order[first + j]).CopyTo(vectors.Column(j));
        }
    }

    /// <summary>
    /// Each step needs p = A u for its reflector u, and then updates A ← A − u wᵀ − w uᵀ. The update is put off until
    /// the next step's product, so that a step passes over the matrix once.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private unsafe void Reduce()
    {
        work.Clear();
        fixed (double* a = &reflectors.Origin, buffers = &work.Origin)
        {
            double* v = buffers;
            double* w = v + size;
            double* u = w + size;
            double* p = u + size;
            for (var k = 0; k < size; k++)
            {
                SolveContext.ThrowIfAbandoned((double)size * size);
                var column = reflectors.Column(k);
                var rest = size - k - 1;
                Vectors.Add(-w[k], new Span<double>(v + k, rest + 1), column[k..]);
                Vectors.Add(-v[k], new Span<double>(w + k, rest + 1), column[k..]);
                diagonal[k] = column[k];
                if (rest == 0)
                {
                    break;
                }

                var tau = Householder.Make(column[(k + 1)..]);
                taus[k] = tau;
                offDiagonal[k] = column[k + 1];
                Span<double> reflector = new(u + k + 1, rest);
                Span<double> product = new(p + k + 1, rest);
                column[(k + 1)..].CopyTo(reflector);
                reflector[0] = 1;
                product.Clear();
                for (var j = k + 1; j < size; j++)
                {
                    var top = a + j + ((nint)j * size);
                    *top -= 2 * v[j] * w[j];
                    var below = Kernels.Active.UpdateAndApply(
                        top + 1, -w[j], v + j + 1, -v[j], w + j + 1, u[j], p + j + 1, u + j + 1, size - j - 1);
                    p[j] += (*top * u[j]) + below;
                }

                // w = τ·p − ½τ²(pᵀu)·u
                Vectors.Blend(-0.5 * tau * tau * Vectors.Dot(product, reflector), reflector, tau, product);
                var spareV = (nint)v;
                var spareW = (nint)w;
                v = u;
                w = p;
                u = (double*)spareV;
                p = (double*)spareW;
            }
        }
    }
}
