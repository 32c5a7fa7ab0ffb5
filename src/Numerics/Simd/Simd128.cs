using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Acuity.Numerics;

/// <summary>Arm's Advanced SIMD, SSE, or the runtime's software fallback. A partial vector here is one value.</summary>
internal readonly unsafe struct Simd128 : ISimd<Vector128<double>>
{
    public static int Width => 2;

    public static bool HasManyRegisters => AdvSimd.Arm64.IsSupported;

    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> Splat(double value) => Vector128.Create(value);

    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> Load(double* from) => Vector128.Load(from);

    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> LoadFirst(double* from, int count) => Vector128.CreateScalar(*from);

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* to, Vector128<double> value) => value.Store(to);

    [MethodImpl(AggressiveInlining)]
    public static void StoreFirst(double* to, Vector128<double> value, int count) => *to = value.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> Multiply(Vector128<double> a, Vector128<double> b) => a * b;

    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> Add(Vector128<double> a, Vector128<double> b) => a + b;

    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> MultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
        Vector128.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static double Sum(Vector128<double> value) => Vector128.Sum(value);
}
