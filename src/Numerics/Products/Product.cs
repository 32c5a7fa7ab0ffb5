using System.Runtime.Intrinsics;

namespace Acuity.Numerics;

/// <summary>Matrix products. The result does not depend on the number of threads.</summary>
internal static unsafe class Product
{
    // Multiplications below which a second thread costs more than it saves (see the kernel benchmarks).
    private const double ParallelWork = 400_000;

    // A multiple of every tile's height and width, so that parts split between tiles.
    private const int Grain = 24;

    /// <summary>One thread's part of a product, at the widest vectors that the processor has.</summary>
    public static readonly Kernel MultiplyPart = Kernels.Active.Width switch
    {
        8 => BlockedProduct<Simd512, Vector512<double>>.Run,
        4 => BlockedProduct<Simd256, Vector256<double>>.Run,
        _ => BlockedProduct<Simd128, Vector128<double>>.Run,
    };

    public delegate void Kernel(in ProductPart part);

    public static Dense Of(Operand a, Operand b)
    {
        var c = a.Columns > 0 ? Dense.Uninitialized(a.Rows, b.Columns) : new Dense(a.Rows, b.Columns);
        Multiply(1, a, b, 0, c);
        return c;
    }

    /// <summary>AᵀA, both triangles.</summary>
    public static Dense Gram(Dense a) => Symmetric(a.T, a);

    /// <summary>A Aᵀ, both triangles.</summary>
    public static Dense Outer(Dense a) => Symmetric(a, a.T);

    /// <summary>C ← α·A B + β·C.</summary>
    public static void Multiply(double alpha, Operand a, Operand b, double beta, Dense c) => Run(alpha, a, b, beta, c, lowerOnly: false);

    /// <summary>The same on C's lower triangle, as in a rank-k update. Entries just above the diagonal are left undefined.</summary>
    public static void MultiplyLower(double alpha, Operand a, Operand b, double beta, Dense c) =>
        Run(alpha, a, b, beta, c, lowerOnly: true);

    /// <summary>A S Aᵀ for a symmetric S, both triangles.</summary>
    public static Dense Sandwich(Operand a, Dense symmetric)
    {
        var c = new Dense(a.Rows, a.Rows);
        AddSandwich(a, symmetric, c);
        return c;
    }

    /// <summary>C ← C + A S Aᵀ for symmetric S and C, which may be one matrix.</summary>
    public static void AddSandwich(Operand a, Dense symmetric, Dense c)
    {
        using var half = new Scratch(a.Rows, a.Columns);
        Multiply(1, a, symmetric, 0, half.Matrix);
        MultiplyLower(1, half.Matrix, new Operand(a.Source, !a.Transposed), 1, c);
        c.MirrorLower();
    }

    /// <summary>y ← y + α·A x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddTo(double alpha, Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        // A few columns at a time, because the prefetcher follows only so many streams.
        const int Streams = 16;
        Shapes.Match(x.Length == a.Columns && y.Length == a.Rows);
        SolveContext.ThrowIfAbandoned((double)a.Rows * a.Columns);
        fixed (double* ap = &a.Origin, xp = x, yp = y)
        {
            for (var j = 0; j < a.Columns; j += Streams)
            {
                Kernels.Active.CombineColumns(
                    alpha, ap + ((nint)j * a.Stride), a.Stride, a.Rows, Math.Min(Streams, a.Columns - j), xp + j, 1, 1, yp);
            }
        }
    }

    /// <summary>y ← Aᵀx.</summary>
    public static void DotColumns(Dense a, ReadOnlySpan<double> x, Span<double> y)
    {
        Shapes.Match(x.Length == a.Rows && y.Length == a.Columns);
        fixed (double* ap = &a.Origin, xp = x, yp = y)
        {
            Kernels.Active.DotColumns(ap, a.Stride, a.Rows, a.Columns, xp, yp);
        }
    }

    private static Dense Symmetric(Operand a, Operand b)
    {
        var c = new Dense(a.Rows, a.Rows);
        MultiplyLower(1, a, b, 0, c);
        c.MirrorLower();
        return c;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Run(double alpha, Operand a, Operand b, double beta, Dense c, bool lowerOnly)
    {
        Shapes.Match(a.Rows == c.Rows && b.Columns == c.Columns && a.Columns == b.Rows);
        var whole = new ProductPart(alpha, a, b, beta, c, lowerOnly, 0, c.Rows, 0, c.Columns);
        if (Workers.Count == 1 || (double)c.Rows * c.Columns * a.Columns < ParallelWork)
        {
            MultiplyPart(whole);
            return;
        }

        // Parts that split the rows pack no piece of A twice. Uneven work needs more parts than threads to balance.
        var byRows = c.Rows >= 2 * Grain * Workers.Count || c.Rows >= c.Columns;
        var grains = ((byRows ? c.Rows : c.Columns) + Grain - 1) / Grain;
        var uneven = lowerOnly || a.Structure != Structure.Full || b.Structure != Structure.Full;
        var parts = Math.Min(grains, Workers.Count * (uneven ? 3 : 1 + (grains / (16 * Workers.Count))));
        Workers.For(parts, parallel: true, (whole, byRows, grains, parts), static (job, index) =>
        {
            // Last rows first: they are the longest in a lower triangle.
            var part = job.parts - 1 - index;
            var first = part * job.grains / job.parts * Grain;
            var end = (part + 1) * job.grains / job.parts * Grain;
            MultiplyPart(job.byRows
                ? job.whole with { FirstRow = first, EndRow = Math.Min(end, job.whole.EndRow) }
                : job.whole with { FirstColumn = first, EndColumn = Math.Min(end, job.whole.EndColumn) });
        });
    }
}
