using System.Runtime.InteropServices;

namespace Acuity.Numerics;

/// <summary>Products with a matrix that is stored in full but may turn out to be mostly zeros.</summary>
internal static class SparseProduct
{
    // Above one nonzero in this many, the dense kernel is faster.
    private const int Sparsity = 16;

    /// <summary>C ← A B.</summary>
    public static void Multiply(Dense a, Dense maybeSparse, Dense c)
    {
        var bits = MemoryMarshal.Cast<double, long>(maybeSparse.Values);
        if (maybeSparse.Rows < 2 * Sparsity || bits.Length - bits.Count(0) > bits.Length / Sparsity)
        {
            Product.Multiply(1, a, maybeSparse, 0, c);
            return;
        }

        const int Chunk = 64;
        Workers.For((c.Columns + Chunk - 1) / Chunk, c.Columns > 3 * Chunk, (a, maybeSparse, c), static (job, part) =>
        {
            for (var j = part * Chunk; j < Math.Min((part + 1) * Chunk, job.c.Columns); j++)
            {
                CombineNonzero(job.a, job.maybeSparse.Column(j), job.c.Column(j));
            }
        });
    }

    [MethodImpl(AggressiveOptimization)]
    private static void CombineNonzero(Dense a, ReadOnlySpan<double> weights, Span<double> target)
    {
        var bits = MemoryMarshal.Cast<double, long>(weights);
        target.Clear();
        var k = bits.IndexOfAnyExcept(0);
        while (k >= 0)
        {
            Vectors.Add(weights[k], a.Column(k), target);
            var skipped = bits[(k + 1)..].IndexOfAnyExcept(0);
            k = skipped < 0 ? -1 : k + 1 + skipped;
        }
    }
}
