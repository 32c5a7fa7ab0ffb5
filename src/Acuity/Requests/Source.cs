namespace Acuity;

/// <summary>A problem, with the samples that it can be validated on, and the file that it came from.</summary>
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
        return new Source(problem, Validator.ForRowsOf(problem)) { Warnings = [.. PriorAudit.Warnings(problem)] };
    }
}
