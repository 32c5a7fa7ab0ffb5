namespace Acuity.Numerics;

/// <summary>How the whitened posterior becomes one ratio.</summary>
internal enum Criterion
{
    /// <summary>The largest eigenvalue.</summary>
    Spectral,

    /// <summary>The largest diagonal entry.</summary>
    Worst,

    /// <summary>The trace.</summary>
    Total,
}
