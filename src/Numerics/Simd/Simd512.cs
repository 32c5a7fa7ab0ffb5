using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Acuity.Numerics;

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Simd512 : ISimd<Vector512<double>>
{
    public static int Width => 8;

    public static bool HasManyRegisters => true;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> Splat(double value) => Vector512.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> Load(double* from) => Vector512.Load(from);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> LoadFirst(double* from, int count) => Avx512F.MaskLoad(from, Mask(count), Vector512<double>.Zero);

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* to, Vector512<double> value) => value.Store(to);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFirst(double* to, Vector512<double> value, int count) => Avx512F.MaskStore(to, Mask(count), value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Vector512<double> value) => Vector512.Sum(value);

    [MethodImpl(AggressiveInlining)]
    private static Vector512<double> Mask(int count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();
}
