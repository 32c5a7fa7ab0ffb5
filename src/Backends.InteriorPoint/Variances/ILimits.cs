namespace Acuity.Backends.InteriorPoint;

/// <summary>Limits on some variances u, which are convex in the precisions x. Each enters as limit/u − 1 ≥ 0.</summary>
internal interface ILimits
{
    int LimitCount { get; }

    /// <summary>Writes each limit's value, and its gradient as a column.</summary>
    void Evaluate(double[] precisions, Span<double> values, Dense gradients);

    /// <summary>Adds Σ y·limit/u²·∇²u to the lower triangle. The rest of the curvature lies along the gradients.</summary>
    void AddCurvature(ReadOnlySpan<double> multipliers, Dense hessian);

    /// <summary>limit/u²: how fast a limit's value rises as its variance falls.</summary>
    double Slope(int limit);
}
