namespace Acuity.Design;

/// <summary>A gain K, from the innovations of the sensors in use to the estimates of the targets.</summary>
internal interface IGain
{
    /// <summary>Each target's posterior variance.</summary>
    double[] Variances { get; }

    /// <summary>estimates ← estimates + factor·K innovations.</summary>
    void AddTo(double factor, ReadOnlySpan<double> innovations, Span<double> estimates);
}
