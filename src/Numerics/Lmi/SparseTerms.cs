namespace Acuity.Numerics;

/// <summary>
/// The sparse coefficients of one semidefinite block, in one flat list, those with the most entries first.
/// Each entry is stored as h with F = Σ h·(eᵣe꜀ᵀ + e꜀eᵣᵀ), so the diagonal needs no case of its own.
/// </summary>
internal sealed class SparseTerms
{
    // Below this many operations a second thread costs more than it saves.
    private const double ParallelWork = 2e4;

    // One multiplication in the product kernel, against one entry pair in the scalar loop.
    private const double KernelCostRatio = 0.02;
    private const double KernelOverhead = 150;

    private readonly int size;
    private readonly int[] variables;
    private readonly int[] starts;
    private readonly MatrixEntry[] entries;
    private readonly int[]?[] supports;
    private readonly double work;

    public SparseTerms(int size, List<(int Variable, MatrixEntry[] Entries)> terms)
    {
        terms.Sort((a, b) => a.Entries.Length != b.Entries.Length ? b.Entries.Length - a.Entries.Length : a.Variable - b.Variable);
        this.size = size;
        variables = new int[terms.Count];
        starts = new int[terms.Count + 1];
        supports = new int[terms.Count][];
        entries = new MatrixEntry[terms.Sum(term => term.Entries.Length)];
        for (var term = 0; term < terms.Count; term++)
        {
            (variables[term], var own) = terms[term];
            starts[term + 1] = starts[term] + own.Length;
            for (var i = 0; i < own.Length; i++)
            {
                entries[starts[term] + i] = own[i].Row == own[i].Column ? own[i] with { Value = own[i].Value / 2 } : own[i];
            }

            var later = (double)entries.Length - starts[term];
            var pairwise = own.Length * later;
            var dense = DenseCost(Math.Min(size, 2 * own.Length)) + later;
            supports[term] = own.Length > 1 && dense < pairwise ? Support(own) : null;
            work += Math.Min(pairwise, dense);
        }
    }

    public int Count => variables.Length;

    public static int[] Support(MatrixEntry[] entries)
    {
        var rows = new HashSet<int>();
        foreach (var entry in entries)
        {
            rows.Add(entry.Row);
            rows.Add(entry.Column);
        }

        int[] support = [.. rows];
        Array.Sort(support);
        return support;
    }

    /// <summary>Z ← Z + Σ xᵢFᵢ.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddTo(ReadOnlySpan<double> x, Dense target)
    {
        for (var term = 0; term < variables.Length; term++)
        {
            var weight = x[variables[term]];
            foreach (var (row, column, value) in EntriesOf(term))
            {
                target[row, column] += weight * value;
                target[column, row] += weight * value;
            }
        }
    }

    /// <summary>yᵢ ← yᵢ + ⟨Fᵢ, X⟩, for an X that need not be symmetric.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddInnerProducts(Dense x, Span<double> target)
    {
        for (var term = 0; term < variables.Length; term++)
        {
            target[variables[term]] += InnerProduct(term, x);
        }
    }

    /// <summary>Adds ⟨Fᵢ, X Fⱼ Y⟩ to the lower triangle of M, for every pair of sparse coefficients.</summary>
    public void AddSchur(Dense x, Dense y, Dense schur)
    {
        var parts = work > ParallelWork ? Math.Min(variables.Length, 8 * Workers.Count) : 1;
        Workers.For(parts, parallel: true, (terms: this, x, y, schur, parts), static (job, part) =>
        {
            // Runs of neighbouring terms keep two threads off the same cache lines.
            const int Run = 8;
            var terms = job.terms;
            var run = job.terms.variables.Length > 2 * Run * job.parts ? Run : 1;
            for (var first = part * run; first < terms.variables.Length; first += job.parts * run)
            {
                for (var term = first; term < Math.Min(first + run, terms.variables.Length); term++)
                {
                    if (terms.supports[term] is { } support)
                    {
                        terms.AddThroughProduct(term, support, job.x, job.y, job.schur);
                    }
                    else
                    {
                        terms.AddPairwise(term, job.x, job.y, job.schur);
                    }
                }
            }
        });
    }

    /// <summary>Adds wₖ·(X vₖ)ᵀ Fⱼ (Y vₖ) to M, given the rows (X vₖ)ᵀ and (Y vₖ)ᵀ of the block's rank-one coefficients.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddSchurAgainst(ReadOnlySpan<int> others, ReadOnlySpan<double> weights, Dense vx, Dense vy, Dense schur)
    {
        using var scratch = new Scratch(others.Length);
        var sums = scratch.Values;
        for (var term = 0; term < variables.Length; term++)
        {
            sums.Clear();
            foreach (var (row, column, value) in EntriesOf(term))
            {
                Vectors.AddProduct(value, vx.Column(row), vy.Column(column), sums);
                Vectors.AddProduct(value, vx.Column(column), vy.Column(row), sums);
            }

            for (var k = 0; k < others.Length; k++)
            {
                Lower(schur, others[k], variables[term]) += weights[k] * sums[k];
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ref double Lower(Dense matrix, int i, int j) => ref matrix[Math.Max(i, j), Math.Min(i, j)];

    [MethodImpl(AggressiveInlining)]
    private ReadOnlySpan<MatrixEntry> EntriesOf(int term) => entries.AsSpan(starts[term], starts[term + 1] - starts[term]);

    private double DenseCost(int supportSize) => KernelOverhead + (KernelCostRatio * size * size * (supportSize + 8));

    [MethodImpl(AggressiveInlining)]
    private double InnerProduct(int term, Dense x)
    {
        var sum = 0.0;
        foreach (var (row, column, value) in EntriesOf(term))
        {
            sum += value * (x[row, column] + x[column, row]);
        }

        return sum;
    }

    [MethodImpl(AggressiveOptimization)]
    private unsafe void AddPairwise(int term, Dense x, Dense y, Dense schur)
    {
        using var scratch = new Scratch(entries.Length - starts[term]);
        scratch.Values.Clear();
        fixed (double* xs = &x.Origin, ys = &y.Origin, sums = scratch.Values)
        {
            var later = entries.AsSpan(starts[term]);
            foreach (var (row, column, value) in EntriesOf(term))
            {
                double* xRow = xs + (row * x.Stride);
                double* xColumn = xs + (column * x.Stride);
                double* yRow = ys + (row * y.Stride);
                double* yColumn = ys + (column * y.Stride);
                for (var k = 0; k < later.Length; k++)
                {
                    int p = later[k].Row;
                    int q = later[k].Column;
                    sums[k] += value * ((xRow[p] * yColumn[q]) + (xRow[q] * yColumn[p]) + (xColumn[p] * yRow[q]) + (xColumn[q] * yRow[p]));
                }
            }

            for (int other = term, k = 0; other < variables.Length; other++)
            {
                var sum = 0.0;
                for (var end = starts[other + 1] - starts[term]; k < end; k++)
                {
                    sum += later[k].Value * sums[k];
                }

                Lower(schur, variables[term], variables[other]) += sum;
            }
        }
    }

    // X F Y needs only the columns of X F, and the rows of Y, that F touches.
    [MethodImpl(AggressiveOptimization)]
    private void AddThroughProduct(int term, int[] support, Dense x, Dense y, Dense schur)
    {
        using var scratch = new Scratch(size, size + (2 * support.Length));
        Dense left = scratch.Matrix.ColumnRange(0, support.Length);
        Dense right = scratch.Matrix.ColumnRange(support.Length, support.Length);
        var product = scratch.Matrix.ColumnsFrom(2 * support.Length);
        Span<int> places = stackalloc int[size];
        left.Values.Clear();
        for (var k = 0; k < support.Length; k++)
        {
            places[support[k]] = k;
            y.Column(support[k]).CopyTo(right.Column(k));
        }

        foreach (var (row, column, value) in EntriesOf(term))
        {
            Vectors.Add(value, x.Column(row), left.Column(places[column]));
            Vectors.Add(value, x.Column(column), left.Column(places[row]));
        }

        Product.Multiply(1, left, right.T, 0, product);
        for (var other = term; other < variables.Length; other++)
        {
            Lower(schur, variables[term], variables[other]) += InnerProduct(other, product);
        }
    }
}
