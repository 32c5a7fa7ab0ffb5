namespace Acuity.Abstractions;

/// <summary>
/// A capability that an <see cref="ISdpBackend"/> may have: it solves limits on variances as the smooth problem that they are,
/// which is far faster than as an SDP.
/// </summary>
public interface IVarianceBackend
{
    /// <summary>Whether it heeds <see cref="VarianceBlock.Floors"/>. Default: false, and each floor is a further row instead.</summary>
    bool HeedsFloors => false;

    /// <summary>Solves a problem. Numerical trouble, limits and cancellation end in a status, never in an exception.</summary>
    VarianceSolution SolveVariances(VarianceProblem problem, VarianceRequest request, CancellationToken cancellation = default);
}

/// <summary>Limits on the variances wⱼᵀ (I + Σ xᵢvᵢvᵢᵀ)⁻¹ wⱼ.</summary>
/// <param name="Sensors">vᵢ, one column for each variable xᵢ.</param>
/// <param name="Targets">wⱼ, as columns.</param>
/// <param name="Limits">A limit above 0 on each variance; or a single one, on their sum.</param>
public sealed record VarianceBlock(Matrix<double> Sensors, Matrix<double> Targets, IReadOnlyList<double> Limits)
{
    /// <summary>The noise pᵢ that each sensor keeps, so that xᵢ counts as 1/(1/xᵢ + pᵢ). Null unless the back end heeds it.</summary>
    public IReadOnlyList<double>? Floors { get; init; }
}

/// <summary>Minimise cᵀx with 0 ≤ x ≤ u, within the limits of every block.</summary>
/// <param name="Costs">c, above 0.</param>
/// <param name="Caps">u, above 0, and infinite where there is none.</param>
/// <param name="Blocks">The limits.</param>
public sealed record VarianceProblem(IReadOnlyList<double> Costs, IReadOnlyList<double> Caps, IReadOnlyList<VarianceBlock> Blocks);

/// <summary>A primal and a dual point.</summary>
/// <param name="Precisions">x.</param>
/// <param name="Multipliers">For each limit, block after block, the cost saved by a unit more of it. May be empty in a start.</param>
public sealed record VariancePoint(IReadOnlyList<double> Precisions, IReadOnlyList<double> Multipliers);

/// <summary>What may differ from one solve to the next.</summary>
/// <param name="Start">A point of about the right size. It need not meet the limits.</param>
/// <param name="Distance">About the share of its cost by which the start misses the optimum: 1 for a cold one.</param>
/// <param name="Tolerance">The relative residuals and gap at which to stop.</param>
public sealed record VarianceRequest(VariancePoint Start, double Distance, double Tolerance)
{
    /// <summary>Told of the iterations, on the solving thread.</summary>
    public IProgress<SdpProgress>? Progress { get; init; }

    /// <summary>The precisions that must be equal. They have equal costs, caps and starts.</summary>
    internal TiedVariables? Ties { get; init; }
}

/// <summary>A back end's answer.</summary>
/// <param name="Status">How the solve ended.</param>
/// <param name="Point">The best iterate.</param>
/// <param name="Quality">The objectives and residuals of that iterate.</param>
/// <param name="Iterations">The number of iterations done in all.</param>
public sealed record VarianceSolution(SdpStatus Status, VariancePoint Point, SdpProgress Quality, int Iterations);
