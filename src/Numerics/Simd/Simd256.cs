using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Acuity.Numerics;

/// <summary>AVX2.</summary>
internal readonly unsafe struct Simd256 : ISimd<Vector256<double>>
{
    public static int Width => 4;

    public static bool HasManyRegisters => false;

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Splat(double value) => Vector256.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Load(double* from) => Vector256.Load(from);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> LoadFirst(double* from, int count) => Avx.MaskLoad(from, Mask(count));

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* to, Vector256<double> value) => value.Store(to);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFirst(double* to, Vector256<double> value, int count) => Avx.MaskStore(to, Mask(count), value);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Add(Vector256<double> a, Vector256<double> b) => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Vector256.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Vector256<double> value) => Vector256.Sum(value);

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Mask(int count) =>
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();
}
