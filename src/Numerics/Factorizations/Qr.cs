namespace Acuity.Numerics;

/// <summary>A = Q R by Householder reflections, with Q kept implicit. The factorisation takes over A's storage.</summary>
internal sealed class Qr
{
    private readonly Dense packed;
    private readonly double[] taus;
    private readonly int[]? order;

    // The row that each step exchanged with its own.
    private readonly int[] rowSwaps;

    private Qr(Dense packed, double[] taus, int[]? order, int[] rowSwaps)
    {
        this.packed = packed;
        this.taus = taus;
        this.order = order;
        this.rowSwaps = rowSwaps;
    }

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

        return new Qr(a, taus, null, []);
    }

    /// <summary>
    /// Takes the longest remaining column at each step, and ends when none is longer than <paramref name="tolerance"/>. It also
    /// brings that column's largest entry to the top, which keeps the error in each row in proportion to that row.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static Qr Pivoted(Dense a, double tolerance)
    {
        // A squared norm is downdated until cancellation has eaten half its digits.
        const double HalfTheDigits = 1e-8;
        var order = Lists.Indices(a.Columns);
        var norms = a.SquaredColumnNorms();
        var exactNorms = (double[])norms.Clone();
        List<double> taus = [];
        List<int> rowSwaps = [];
        for (var k = 0; k < Math.Min(a.Rows, a.Columns); k++)
        {
            var pivot = k + Vectors.IndexOfMax(norms.AsSpan(k));
            if (!(norms[pivot] > tolerance * tolerance))
            {
                break;
            }

            Vectors.Swap(a.Column(k), a.Column(pivot));
            (order[k], order[pivot]) = (order[pivot], order[k]);
            norms[pivot] = norms[k];
            exactNorms[pivot] = exactNorms[k];
            rowSwaps.Add(k + Vectors.IndexOfMaxMagnitude(a.Column(k)[k..]));
            SwapRows(a, k, rowSwaps[k]);
            taus.Add(Eliminate(a.Corner(k)));
            for (var j = k + 1; j < a.Columns; j++)
            {
                norms[j] -= a[k, j] * a[k, j];
                if (norms[j] < HalfTheDigits * exactNorms[j])
                {
                    norms[j] = Vectors.SquaredNorm(a.Column(j)[(k + 1)..]);
                    exactNorms[j] = norms[j];
                }
            }
        }

        return new Qr(a, [.. taus], order, [.. rowSwaps]);
    }

    /// <summary>A basis of the columns' span, to which a column adds nothing if less than a share of its length is new.</summary>
    /// <param name="a">The columns. They are kept.</param>
    /// <param name="tolerance">That share.</param>
    /// <param name="grades">The size of each row, by which it is divided before lengths are compared; or null for all alike.</param>
    public static Qr OfSpan(Dense a, double tolerance, double[]? grades)
    {
        var levelled = a.Clone();
        if (grades is not null)
        {
            levelled.ScaleRows(Array.ConvertAll(grades, grade => 1 / grade));
        }

        levelled.NormalizeColumns();
        var revealed = Pivoted(levelled, tolerance);
        if (grades is null)
        {
            return revealed;
        }

        var independent = a.PickColumns(revealed.order![..revealed.Rank]);
        independent.NormalizeColumns();
        return Pivoted(independent, 0);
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

    private static void SwapRows(Dense a, int first, int second)
    {
        for (var j = 0; j < a.Columns; j++)
        {
            (a[first, j], a[second, j]) = (a[second, j], a[first, j]);
        }
    }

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
            var swaps = job.qr.rowSwaps;
            for (var k = 0; k < swaps.Length && job.transposed; k++)
            {
                SwapRows(columns, k, swaps[k]);
            }

            Householder.Apply(job.qr.packed, job.qr.taus, job.transposed, columns);
            for (var k = swaps.Length - 1; k >= 0 && !job.transposed; k--)
            {
                SwapRows(columns, k, swaps[k]);
            }
        });
        return c;
    }
}
