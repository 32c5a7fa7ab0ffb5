namespace Acuity.Reporting;

/// <summary>Saves an <see cref="Answer"/> or a <see cref="FilterComparison"/> as a report.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in what they extend.")]
public static class AnswerReports
{
    /// <summary>
    /// Writes what <c>acuity design --out</c> does: report.html, the JSON, the tables and the figures. All replace those of an earlier
    /// report, or none does. The search for alternatives takes no more than what the answer has left of its time limit.
    /// </summary>
    /// <param name="answer">The answer.</param>
    /// <param name="folder">The folder, which is made if need be.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>, and leaves no file behind.</param>
    /// <returns>Any warnings about the figures, such as that no font is installed. The page has them too.</returns>
    /// <exception cref="InputException">The folder cannot be written, or a file would replace one of the problem's own.</exception>
    public static IReadOnlyList<string> SaveReport(this Answer answer, string folder, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(answer);
        var origin = new Origin("Answer.SaveReport, in C#") { Inputs = answer.File?.Inputs ?? new() };
        var files = FilesIn(folder, answer.File);
        using var context = new SolveContext(null, keepsBest: false, cancellation) { Progress = answer.Options.Progress };
        return new ReportFolder(folder, files, context).Write(DesignReport.Build(answer), origin, answer.Warnings);
    }

    /// <summary>The same for what <c>acuity compare --filters --out</c> writes.</summary>
    public static IReadOnlyList<string> SaveReport(
        this FilterComparison comparison, string folder, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        var origin = new Origin("FilterComparison.SaveReport, in C#") { Inputs = comparison.File?.Inputs ?? new() };
        var files = FilesIn(folder, comparison.File);
        using var context = SolveContext.Cancellable(cancellation);
        return new ReportFolder(folder, files, context).Write(FilterReport.Build(comparison), origin, comparison.Warnings);
    }

    private static OutputFiles FilesIn(string folder, ProblemFile? file)
    {
        ArgumentNullException.ThrowIfNull(folder);
        var files = new OutputFiles(nameof(folder), file?.Files ?? []);
        files.CreateFolder(folder);
        return files;
    }
}
