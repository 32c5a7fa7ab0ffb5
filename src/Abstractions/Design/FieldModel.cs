namespace Acuity.Abstractions;

/// <summary>What the prior of a field is made from. Each place is a state and a sensor.</summary>
/// <param name="Kernel">The kernel.</param>
/// <param name="Places">All places.</param>
internal sealed record FieldModel(Kernel Kernel, Coordinates Places)
{
    // A surveyed value without a cap has a noise variance of this share of the field's, which is as good as none.
    private const double ExactShare = 1e-6;

    /// <summary>The indices of the places with a history or a surveyed value, in ascending order.</summary>
    public int[] Stations { get; init; } = [];

    /// <summary>F, with one row a station, so that F Fᵀ is the mean product of the stations' values about their common mean.</summary>
    public Matrix<double>? Scatter { get; init; }

    /// <summary>Whether the kernel was fitted to the stations, and not given.</summary>
    public bool IsFitted { get; init; }

    /// <summary>For a history: the prior of its stations alone.</summary>
    public JointPrior? History { get; init; }

    /// <summary>For a survey: the value at each of its places, which come first.</summary>
    public IReadOnlyList<double>? Survey { get; init; }

    /// <summary>For a kernel alone: the field's mean, where it is known.</summary>
    public double? Mean { get; init; }

    /// <summary>
    /// Where the places are too many for a whole covariance: those whose covariance with every place is exact. The others get the rest
    /// of their variance as their own. Null where the covariance is whole.
    /// </summary>
    public int[]? InducingPoints { get; init; }

    public int Count => Places.X.Count;

    /// <summary>Whether the mean is an unknown constant, as in ordinary kriging. The factors' first column is then a vague level.</summary>
    public bool HasUnknownMean => History is null && Mean is null;

    public bool IsSurveyed(int place) => place < Survey?.Count;

    /// <summary>The precision at which a surveyed place counts as installed.</summary>
    public double SurveyPrecision(double cap) => double.IsFinite(cap) ? cap : 1 / (ExactShare * Kernel.Sill);
}

/// <summary>How a history's covariance S became (1 − w)·S + w·K, with K from a kernel.</summary>
/// <param name="Weight">w.</param>
/// <param name="Kernel">The kernel.</param>
/// <param name="Places">Where the stations are.</param>
/// <param name="IsFitted">Whether the kernel was fitted to the same rows.</param>
internal sealed record KernelShrinkage(double Weight, Kernel Kernel, Coordinates Places, bool IsFitted);
