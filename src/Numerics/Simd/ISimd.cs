namespace Acuity.Numerics;

/// <summary>One vector width. Kernels are written once against this, and the JIT compiles them for the width in use.</summary>
internal unsafe interface ISimd<TVector>
    where TVector : struct
{
    static abstract int Width { get; }

    /// <summary>True with 32 vector registers, false with 16.</summary>
    static abstract bool HasManyRegisters { get; }

    static abstract TVector Splat(double value);

    static abstract TVector Load(double* from);

    /// <summary>Loads at least one and fewer than <see cref="Width"/> values, and zeros for the rest.</summary>
    static abstract TVector LoadFirst(double* from, int count);

    static abstract void Store(double* to, TVector value);

    static abstract void StoreFirst(double* to, TVector value, int count);

    static abstract TVector Multiply(TVector a, TVector b);

    static abstract TVector Add(TVector a, TVector b);

    /// <summary>a·b + c.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    static abstract double Sum(TVector value);
}
