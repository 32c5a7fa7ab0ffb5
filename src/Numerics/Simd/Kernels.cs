using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Acuity.Numerics;

/// <summary>The innermost loops, at the widest vectors that the processor has. Callers check sizes and pin.</summary>
internal abstract unsafe class Kernels
{
    public static readonly Kernels Active =
        Avx512F.IsSupported ? new Kernels<Simd512, Vector512<double>>()
        : Avx2.IsSupported ? new Kernels<Simd256, Vector256<double>>()
        : new Kernels<Simd128, Vector128<double>>();

    public abstract int Width { get; }

    public abstract double Dot(double* x, double* y, int n);

    /// <summary>y ← a·x + b·y.</summary>
    public abstract void Blend(double a, double* x, double b, double* y, int n);

    /// <summary>y ← a·(u ∘ v). y may be v.</summary>
    public abstract void WriteProduct(double a, double* u, double* v, double* y, int n);

    /// <summary>y ← y + a·(u ∘ v).</summary>
    public abstract void AddProduct(double a, double* u, double* v, double* y, int n);

    /// <summary>(x, y) ← (c·x − s·y, s·x + c·y).</summary>
    public abstract void Rotate(double c, double s, double* x, double* y, int n);

    /// <summary>y ← β·y + α·A x, for an x whose values lie <paramref name="step"/> apart.</summary>
    public abstract void CombineColumns(
        double alpha, double* a, nint stride, int rows, int columns, double* x, nint step, double beta, double* y);

    /// <summary>y ← Aᵀx.</summary>
    public abstract void DotColumns(double* a, nint stride, int rows, int columns, double* x, double* y);

    /// <summary>A ← A + α·(A x) xᵀ, where A has a multiple of <see cref="Width"/> rows.</summary>
    public abstract void AddProjection(double alpha, double* a, nint stride, int rows, int columns, double* x);

    /// <summary>a ← a + s·v + t·w, then p ← p + r·a; returns aᵀu. One pass over a column of a tridiagonal reduction.</summary>
    public abstract double UpdateAndApply(double* a, double s, double* v, double t, double* w, double r, double* p, double* u, int n);
}
