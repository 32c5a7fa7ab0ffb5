namespace Acuity;

/// <summary>A problem, with what is known of where it came from.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Validator">Tests designs on what is behind its prior.</param>
internal sealed record Source(DesignProblem Problem, Validator Validator)
{
    /// <summary>The warnings from reading it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The file that it was read from, if any.</summary>
    public ProblemFile? File { get; init; }

    public static Source Of(ProblemFile file)
    {
        ArgumentNullException.ThrowIfNull(file);
        file.Problem.Check();

        // The caller may have given the file another prior, which the rows that were read say nothing of.
        return new Source(file.Problem, Validator.ForRowsOf(file.Problem, file.Validator)) { Warnings = file.Warnings, File = file };
    }

    public static Source Of(DesignProblem problem)
    {
        problem.Check();
        return new Source(problem, Validator.ForRowsOf(problem)) { Warnings = [.. FieldAudit.Warnings(problem)] };
    }
}
