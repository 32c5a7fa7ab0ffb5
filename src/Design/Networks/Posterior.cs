namespace Acuity.Design;

/// <summary>
/// Evaluates Σ⁺ = A (I + Bᵀ diag(λ) B)⁻¹ Aᵀ directly, with no solver. A precision may be 0 or infinite. For a standing network, Σ⁺ is the
/// filter's steady state, and every figure is infinite if there is none. For a schedule or mixed rates, it is that of the worst step.
/// </summary>
public static class Posterior
{
    /// <summary>The posterior covariance of the states, n × n.</summary>
    public static Matrix<double> Covariance(JointPrior prior, IReadOnlyList<double> precisions)
    {
        ProblemChecks.CheckPrecisions(prior, precisions);
        return ErrorModel.Of(new DesignProblem(prior, Bound.Unstated)).Covariance(prior, Selection.Of(precisions)).ToMatrix();
    }

    /// <summary>The posterior variance of each state. This forms no n × n matrix.</summary>
    public static IReadOnlyList<double> Variances(JointPrior prior, IReadOnlyList<double> precisions)
    {
        ProblemChecks.CheckPrecisions(prior, precisions);
        return TargetVariances(new DesignProblem(prior, Bound.Unstated), precisions);
    }

    /// <summary>The posterior variance of each of a problem's targets, with its noise floor: the largest in any scenario.</summary>
    public static IReadOnlyList<double> TargetVariances(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        problem.Check();
        ProblemChecks.CheckPrecisions(problem.Prior, precisions);
        var largest = new double[problem.TargetCount];
        var exact = ErrorModel.Of(problem).ExactAt(problem, precisions);
        foreach (var prior in exact.Scenarios)
        {
            var variances = ErrorModel.Of(exact).TargetVariances(exact, prior, Selection.Of(precisions));
            largest = [.. largest.Zip(variances, Math.Max)];
        }

        return largest;
    }

    /// <summary>
    /// The posterior over the bound, in the worst scenario and after the worst failure: at most 1 when these precisions meet it.
    /// They are totals, so they include what is installed. Caps are not checked.
    /// </summary>
    public static double Ratio(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var posed = Pose(ErrorModel.Of(problem).ExactAt(problem, precisions));
        ProblemChecks.CheckPrecisions(problem.Prior, precisions);
        return posed.Ratio(Selection.Of(precisions));
    }

    /// <summary>The ratio with every sensor at its cap, or perfect where it has none. Above 1, the problem is infeasible.</summary>
    public static double BestRatio(DesignProblem problem) => Pose(problem).BestRatio();

    /// <summary>Why no precisions within the caps meet the bound, in a user's terms; null where some do.</summary>
    public static string? WhyOutOfReach(DesignProblem problem) =>
        Pose(problem).Obstacle() is { } why ? Feasibility.Explain(why, problem) : null;

    /// <summary>The problem as its error model poses it.</summary>
    internal static PosedProblem Pose(DesignProblem problem) => ErrorModel.Of(problem).Pose(problem);
}
