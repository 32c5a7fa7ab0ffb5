namespace Acuity.Abstractions;

/// <summary>How a covariance becomes the one number that is limited.</summary>
public enum Criterion
{
    /// <summary>The largest eigenvalue.</summary>
    Spectral,

    /// <summary>The largest diagonal entry.</summary>
    Worst,

    /// <summary>The trace.</summary>
    Total,
}

/// <summary>A capability of a back end: it solves limits on a Kalman filter's steady-state posterior P without an SDP.</summary>
public interface ISteadyStateBackend
{
    /// <summary>
    /// Solves a problem. Numerical trouble, limits and cancellation end in a status, never in an exception. A block's multipliers are one
    /// number for a trace, one for each target, or the entries of a matrix, column by column, for an eigenvalue.
    /// </summary>
    VarianceSolution SolveSteadyState(SteadyStateProblem problem, VarianceRequest request, CancellationToken cancellation = default);
}

/// <summary>The limit that the criterion of TᵀP T is at most 1, where s′ = F s + G w with w ~ N(0, I) is read at every step.</summary>
/// <param name="Transition">F.</param>
/// <param name="NoiseRoot">G.</param>
/// <param name="Sensors">What each sensor reads, as columns. The first have the precisions x, and any others a precision of 1.</param>
/// <param name="Targets">T.</param>
/// <param name="Criterion">How TᵀP T is judged. It is the same in every block.</param>
public sealed record SteadyStateBlock(
    Matrix<double> Transition, Matrix<double> NoiseRoot, Matrix<double> Sensors, Matrix<double> Targets, Criterion Criterion);

/// <summary>Minimise cᵀx with 0 ≤ x ≤ u, within the limit of every block.</summary>
/// <param name="Costs">c, above 0.</param>
/// <param name="Caps">u, above 0, and infinite where there is none.</param>
/// <param name="Blocks">The limits.</param>
public sealed record SteadyStateProblem(IReadOnlyList<double> Costs, IReadOnlyList<double> Caps, IReadOnlyList<SteadyStateBlock> Blocks);
