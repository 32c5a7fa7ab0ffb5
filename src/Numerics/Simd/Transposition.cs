using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Acuity.Numerics;

internal static unsafe class Transposition
{
    private const int Strip = 32;

    /// <summary>Writes the transpose of a column-major block.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Copy(double* from, nint fromStride, int rows, int columns, double* to, nint toStride)
    {
        var (wholeRows, wholeColumns) = Avx.IsSupported ? (rows & ~3, columns & ~3) : (0, 0);
        for (var first = 0; first < wholeRows; first += Strip)
        {
            SolveContext.ThrowIfAbandoned((double)rows * columns);
            var end = Math.Min(first + Strip, wholeRows);
            for (var j = 0; j < wholeColumns; j += 4)
            {
                for (var i = first; i < end; i += 4)
                {
                    CopyFourByFour(from + i + (j * fromStride), fromStride, to + j + (i * toStride), toStride);
                }
            }
        }

        for (var j = wholeRows == rows ? wholeColumns : 0; j < columns; j++)
        {
            for (var i = j < wholeColumns ? wholeRows : 0; i < rows; i++)
            {
                to[j + (i * toStride)] = from[i + (j * fromStride)];
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void CopyFourByFour(double* from, nint fromStride, double* to, nint toStride)
    {
        Vector256<double> a = Avx.LoadVector256(from), b = Avx.LoadVector256(from + fromStride);
        Vector256<double> c = Avx.LoadVector256(from + (2 * fromStride)), d = Avx.LoadVector256(from + (3 * fromStride));
        Vector256<double> evenAb = Avx.UnpackLow(a, b), oddAb = Avx.UnpackHigh(a, b);
        Vector256<double> evenCd = Avx.UnpackLow(c, d), oddCd = Avx.UnpackHigh(c, d);
        Avx.Store(to, Avx.Permute2x128(evenAb, evenCd, 0x20));
        Avx.Store(to + toStride, Avx.Permute2x128(oddAb, oddCd, 0x20));
        Avx.Store(to + (2 * toStride), Avx.Permute2x128(evenAb, evenCd, 0x31));
        Avx.Store(to + (3 * toStride), Avx.Permute2x128(oddAb, oddCd, 0x31));
    }
}
