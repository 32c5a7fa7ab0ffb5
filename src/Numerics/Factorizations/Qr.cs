namespace Acuity.Numerics;

/// <summary>A = Q R by Householder reflections, with Q kept implicit. The factorisation takes over A's storage.</summary>
internal sealed class Qr
{
    private readonly Dense packed;
    private readonly double[] taus;
    private readonly int[]? order;

    private Qr(Dense packed, double[] taus, int[]? order) => (this.packed, this.taus, this.order) = (packed, taus, order);

    /// <summary>The number of rows of R: the numerical rank if pivoted, else the smaller dimension of A.</summary>
    public int Rank => taus.Length;

    public static Qr Of(Dense a)
    {
        var taus = new double[Math.Min(a.Rows, a.Columns)];
        for (var first = 0; first < taus.Length; first += Householder.BlockSize)
        {
            var count = Math.Min(Householder.BlockSize, taus.Length - first);
            var panel = a.Corner(first).ColumnRange(0, count);
            for (var j = 0; j < count; j++)
            {
                taus[first + j] = Eliminate(panel.Corner(j));
            }

            Householder.Apply(panel, taus.AsSpan(first, count), transposed: true, a.Corner(first).ColumnsFrom(count));
        }

        return new Qr(a, taus, null);
    }

    /// <summary>Takes the longest remaining column at each step, and ends when none is longer than <paramref name="tolerance"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Qr Pivoted(Dense a, double tolerance)
    {
        var order = Enumerable.Range(0, a.Columns).ToArray();
        var norms = a.SquaredColumnNorms();
        var exactNorms = (double[])norms.Clone();
        var taus = new List<double>();
        for (var k = 0; k < Math.Min(a.Rows, a.Columns); k++)
        {
            var pivot = k + Vectors.IndexOfMax(norms.AsSpan(k));
            if (!(norms[pivot] > tolerance * tolerance))
            {
                break;
            }

            Vectors.Swap(a.Column(k), a.Column(pivot));
            (order[k], order[pivot], norms[pivot], exactNorms[pivot]) = (order[pivot], order[k], norms[k], exactNorms[k]);
            taus.Add(Eliminate(a.Corner(k)));
            for (var j = k + 1; j < a.Columns; j++)
            {
                // A norm is downdated until cancellation has eaten half its digits.
                norms[j] -= a[k, j] * a[k, j];
                if (norms[j] < 1e-8 * exactNorms[j])
                {
                    norms[j] = exactNorms[j] = Vectors.SquaredNorm(a.Column(j)[(k + 1)..]);
                }
            }
        }

        return new Qr(a, [.. taus], order);
    }

    /// <summary>A lower triangular L with L Lᵀ = A Aᵀ and no more columns than rows, from a chunk of A at a time. A is kept.</summary>
    public static Dense CompressColumns(Dense a)
    {
        var chunk = Math.Max(1024, 4 * a.Rows);
        var r = new Dense(0, a.Rows);
        for (var first = 0; first < a.Columns; first += chunk)
        {
            var columns = a.ColumnRange(first, Math.Min(chunk, a.Columns - first));
            var stacked = new Dense(columns.Columns + r.Rows, a.Rows);
            columns.TransposeTo(stacked.RowRange(0, columns.Columns));
            r.CopyTo(stacked.RowsFrom(columns.Columns));
            r = Of(stacked).Coordinates();
        }

        return r.Transpose();
    }

    /// <summary>R with its columns in A's order: A's columns in the basis Q.</summary>
    public Dense Coordinates()
    {
        var r = new Dense(Rank, packed.Columns);
        for (var j = 0; j < packed.Columns; j++)
        {
            packed.Column(j)[..Math.Min(j + 1, Rank)].CopyTo(r.Column(order?[j] ?? j));
        }

        return r;
    }

    /// <summary>The first <see cref="Rank"/> columns of Q.</summary>
    public Dense Basis()
    {
        var basis = new Dense(packed.Rows, Rank);
        basis.AddToDiagonal(1);
        return Apply(basis);
    }

    /// <summary>C ← Q C.</summary>
    public Dense Apply(Dense c) => Apply(c, transposed: false);

    /// <summary>C ← Qᵀ C.</summary>
    public Dense ApplyTransposed(Dense c) => Apply(c, transposed: true);

    private static double Eliminate(Dense corner)
    {
        var tau = Householder.Make(corner.Column(0));
        Householder.Reflect(corner.Column(0), tau, corner.ColumnsFrom(1));
        return tau;
    }

    private Dense Apply(Dense c, bool transposed)
    {
        // Chunks that stay in cache through all the reflectors, shared between threads where there are several.
        const int Chunk = 512;
        Workers.For((c.Columns + Chunk - 1) / Chunk, parallel: true, (qr: this, c, transposed), static (job, part) =>
        {
            var columns = job.c.ColumnRange(part * Chunk, Math.Min(Chunk, job.c.Columns - (part * Chunk)));
            Householder.Apply(job.qr.packed, job.qr.taus, job.transposed, columns);
        });
        return c;
    }
}
