using System.Runtime.InteropServices;
using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>The kernels against OpenBLAS, which nothing but this file loads.</summary>
internal static class BlasComparison
{
    private const string Library = "libopenblas.so.0";
    private const int ColumnMajor = 102;
    private const int AsIs = 111;

    public static void Run()
    {
        Console.WriteLine(
            $"\nOpenBLAS runs its {Marshal.PtrToStringAnsi(CoreName())} kernels; Acuity's vectors hold {Kernels.Active.Width} values.");
        Clock.Head("n", "Product, GFLOP/s", "OpenBLAS", "Share", "Cholesky, GFLOP/s", "OpenBLAS", "Share");
        foreach (var n in (int[])[100, 150, 200, 300, 500, 700, 1000])
        {
            var (a, c) = (Workloads.Definite(n).Values.ToArray(), new double[n * n]);
            Dense source = new(a, n, n), target = new(c, n, n);
            var (size, lower, status) = (n, (byte)'L', 0);
            Action Fresh(Action factor) => () =>
            {
                a.CopyTo(c, 0);
                factor();
            };
            var product = Compare(
                2.0 * n * n * n,
                () => Product.Multiply(1, source, source, 0, target),
                () => Gemm(ColumnMajor, AsIs, AsIs, n, n, n, 1, a, n, a, n, 0, c, n),
                target);
            var cholesky = Compare(
                n * n * (n / 3.0),
                Fresh(() => Cholesky.TryFactor(target)),
                Fresh(() => Potrf(ref lower, ref size, c, ref size, ref status)),
                target);
            Clock.Row([$"{n}", .. product, .. cholesky]);
        }
    }

    /// <summary>OpenBLAS is timed at the better of one thread and all, and must give the same lower triangle.</summary>
    private static string[] Compare(double operations, Action ours, Action theirs, Dense result)
    {
        double Rate(Action work)
        {
            // Each library's idle threads spin for a while, which would slow the other.
            Thread.Sleep(150);
            return operations / Clock.Warm(work, 0.25) / 1e9;
        }

        // Taking turns, and the best of each, keeps a busy moment of the machine from deciding.
        ours();
        var (rate, best, answer) = (0.0, 0.0, result.ToMatrix().LowerTriangle());
        for (var turn = 0; turn < 6; turn++)
        {
            SetThreads(turn % 2 == 0 ? 1 : Environment.ProcessorCount);
            (rate, best) = (turn % 2 == 0 ? Math.Max(rate, Rate(ours)) : rate, Math.Max(best, Rate(theirs)));
        }

        return (answer - result.ToMatrix().LowerTriangle()).FrobeniusNorm() <= 1e-10 * answer.FrobeniusNorm()
            ? [$"{rate:F0}", $"{best:F0}", $"{100 * rate / best:F0}%"]
            : throw new InvalidOperationException("The two libraries disagree.");
    }

    [DllImport(Library, EntryPoint = "cblas_dgemm")]
    private static extern void Gemm(
        int order, int formA, int formB, int m, int n, int k,
        double alpha, double[] a, int strideA, double[] b, int strideB, double beta, double[] c, int strideC);

    [DllImport(Library, EntryPoint = "dpotrf_")]
    private static extern void Potrf(ref byte triangle, ref int n, double[] a, ref int stride, ref int status);

    [DllImport(Library, EntryPoint = "openblas_set_num_threads")]
    private static extern void SetThreads(int threads);

    [DllImport(Library, EntryPoint = "openblas_get_corename")]
    private static extern nint CoreName();
}
