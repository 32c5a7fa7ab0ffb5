namespace Acuity.Cli;

internal static class RunReport
{
    public static Report Build(ProblemFile file, RunText run) =>
        new("run", run.IsStopped ? run.Cycles[^1].Status.ExitCode() : ExitCode.Success, run.Verdict(), run.Json())
        {
            Subject = file.Description,
            IsQualified = run.IsQualified,
            Notes = [.. run.Notes()],
            Sheets = [.. run.Sheets()],
            Data = run.Data(),
            Page = (report, _) => Page.Of(report, SeriesFigures.Run(run.Cycles)),
        };
}
