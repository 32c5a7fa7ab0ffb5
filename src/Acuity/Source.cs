namespace Acuity;

/// <summary>A problem, with what is known of where it came from.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Validator">Tests designs on what is behind its prior.</param>
internal sealed record Source(DesignProblem Problem, Validator Validator)
{
    /// <summary>The warnings from reading it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The time that its covariance took, which counts towards that of the answer.</summary>
    public TimeSpan EstimationTime { get; init; }

    /// <summary>Whether a shrinkage was asked for, even one of 0.</summary>
    public bool StatesShrinkage { get; init; }

    public static Source Of(ProblemFile file)
    {
        ArgumentNullException.ThrowIfNull(file);
        file.Problem.Check();

        // The caller may have given the file another prior, which the rows that were read say nothing of.
        return new Source(file.Problem, Validator.ForRowsOf(file.Problem, file.Validator))
        {
            Warnings = file.Warnings,
            EstimationTime = file.EstimationTime,
            StatesShrinkage = file.StatesShrinkage,
        };
    }

    public static Source Of(DesignProblem problem)
    {
        problem.Check();
        return new Source(problem, Validator.ForRowsOf(problem)) { Warnings = [.. FieldAudit.Warnings(problem)] };
    }
}
