namespace Acuity.Abstractions;

/// <summary>How a correlation falls with r, the distance over a kernel's length.</summary>
public enum KernelShape
{
    /// <summary>e⁻ʳ, for a rough field.</summary>
    Exponential,

    /// <summary>(1 + √3 r) e^(−√3 r), for a field that is once differentiable.</summary>
    Matern32,

    /// <summary>(1 + √5 r + 5r²/3) e^(−√5 r), for a smoother one.</summary>
    Matern52,
}

/// <summary>The covariance of a field between any two places, from their distance alone.</summary>
public sealed record Kernel
{
    private const double LeastLength = 1 / Limits.Magnitude;

    // A surveyed value without a cap has a noise variance of this share of the field's, which is as good as none.
    private const double ExactShare = 1e-6;

    /// <summary>Creates a kernel.</summary>
    /// <param name="shape">How the correlation falls.</param>
    /// <param name="variance">The variance that near places share.</param>
    /// <param name="length">The distance at which r is 1: in km, or in the units of x.</param>
    /// <param name="nugget">A further variance of the field at each place, which no other place shares.</param>
    public Kernel(KernelShape shape, double variance, double length, double nugget)
    {
        Require.That(Enum.IsDefined(shape), "kernel.name", $"is not a known shape");
        Shape = shape;
        Variance = Require.Between(variance, 0, Limits.Magnitude, "kernel.variance");
        Length = Require.Between(Require.Positive(length, "kernel.length"), LeastLength, Limits.Magnitude, "kernel.length");
        Nugget = Require.Between(nugget, 0, Limits.Magnitude, "kernel.nugget");
        Require.That(Sill > 1 / Limits.Magnitude, "kernel", $"needs a variance or a nugget above 0");
    }

    /// <summary>How the correlation falls.</summary>
    public KernelShape Shape { get; }

    /// <summary>The variance that near places share.</summary>
    public double Variance { get; }

    /// <summary>The distance at which r is 1.</summary>
    public double Length { get; }

    /// <summary>The variance that each place has by itself.</summary>
    public double Nugget { get; }

    /// <summary>How many times a distance from north to south counts. Only a fitted kernel has another than 1.</summary>
    public double Stretch { get; internal init; } = 1;

    /// <summary>The names of the shapes, in their order.</summary>
    internal static string[] Names => ["exponential", "matern32", "matern52"];

    /// <summary>With a stretch on the sphere: the latitude at which distances from west to east are measured.</summary>
    internal double Latitude { get; init; }

    internal string Name => Names[(int)Shape];

    /// <summary>The whole variance of a place.</summary>
    internal double Sill => Variance + Nugget;

    /// <summary>The precision at which a surveyed place counts as installed.</summary>
    internal double ExactPrecision(double cap) => double.IsFinite(cap) ? cap : 1 / (ExactShare * Sill);

    /// <summary>The correlation of the shared part, at a distance.</summary>
    internal double Correlation(double distance)
    {
        // Beyond this, the exponential is 0 and the polynomial could overflow.
        const double Farthest = 700;
        var r = Math.Min(distance / Length, Farthest);
        switch (Shape)
        {
            case KernelShape.Matern32:
                r *= Math.Sqrt(3);
                return (1 + r) * Math.Exp(-r);
            case KernelShape.Matern52:
                r *= Math.Sqrt(5);
                return (1 + r + (r * r / 3)) * Math.Exp(-r);
            default:
                return Math.Exp(-r);
        }
    }
}
