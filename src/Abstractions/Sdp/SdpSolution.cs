namespace Acuity.Abstractions;

/// <summary>How a solve ended.</summary>
public enum SdpStatus
{
    /// <summary>The residuals and the gap are within the tolerance.</summary>
    Optimal,

    /// <summary>Progress ended near the optimum, short of the tolerance.</summary>
    Inaccurate,

    /// <summary>No x meets the constraints. The dual is a certificate: X ⪰ 0, ⟨Fᵢ, X⟩ = 0 and ⟨F₀, X⟩ = 1.</summary>
    PrimalInfeasible,

    /// <summary>The dual has no solution. The primal is a certificate: Σ xᵢFᵢ ⪰ 0 and cᵀx = −1.</summary>
    DualInfeasible,

    /// <summary>The limit on iterations was reached.</summary>
    IterationLimit,

    /// <summary>The limit on time was reached.</summary>
    TimeLimit,

    /// <summary>The caller cancelled.</summary>
    Cancelled,

    /// <summary>Progress ended far from the optimum.</summary>
    Stalled,
}

/// <summary>A primal and a dual point.</summary>
/// <param name="Primal">x.</param>
/// <param name="Dual">X, block by block: a symmetric matrix, or one column for a linear block. Empty in a start without a dual.</param>
public sealed record SdpPoint(Vector<double> Primal, IReadOnlyList<Matrix<double>> Dual)
{
    /// <summary>A number that the back end learnt on its way here, and wants back in a warm start. Default: none.</summary>
    public double? Hint { get; init; }
}

/// <summary>How good an iterate is. Residuals and gap are relative to the size of the data.</summary>
/// <param name="Iteration">The number of iterations done.</param>
/// <param name="PrimalObjective">cᵀx.</param>
/// <param name="DualObjective">⟨F₀, X⟩.</param>
/// <param name="PrimalResidual">How far Σ xᵢFᵢ − F₀ is from the cone.</param>
/// <param name="DualResidual">How far ⟨Fᵢ, X⟩ is from cᵢ.</param>
/// <param name="Gap">How far the objectives are apart.</param>
public readonly record struct SdpProgress(
    int Iteration, double PrimalObjective, double DualObjective, double PrimalResidual, double DualResidual, double Gap)
{
    /// <summary>The largest of the residuals and the gap.</summary>
    public double Error => Math.Max(Gap, Math.Max(PrimalResidual, DualResidual));
}

/// <summary>A back end's answer.</summary>
/// <param name="Status">How the solve ended.</param>
/// <param name="Point">The best iterate, or the certificate of infeasibility.</param>
/// <param name="Quality">The objectives and residuals of that iterate.</param>
/// <param name="Iterations">The number of iterations done in all.</param>
public sealed record SdpSolution(SdpStatus Status, SdpPoint Point, SdpProgress Quality, int Iterations);
