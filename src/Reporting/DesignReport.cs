namespace Acuity.Reporting;

internal static class DesignReport
{
    /// <summary>The failure of a request whose time ran out before it knew its sensors.</summary>
    public static Report WithoutAPrior(TimeoutException timeout) =>
        new("design", ExitCode.NoCheckedAnswer, AnswerText.Failure, DesignJson.WithoutAPrior(timeout))
        {
            Notes = [timeout.Message],
            Data = new Sheet("", ["name"], []),
        };

    public static Report Build(Answer answer)
    {
        var file = answer.File;
        var design = answer.Design;
        var problem = answer.Question.Problem;
        var status = design.MeetsBound && !answer.Succeeded ? ExitCode.NoCheckedAnswer : design.Status.ExitCode();
        Page PageOf(Report report, SolveContext context)
        {
            context.Cache = answer.Cache;
            return new DesignPage(report, new ReportAnalysis(answer).Run(context.Stop), file?.History?.Coordinates).Build();
        }

        return new Report("design", status, answer.ToString(), answer.Json())
        {
            Subject = file?.Description,
            IsQualified = answer.Text.IsQualified,
            Notes = answer.Notes,
            Sheets = [.. answer.Text.Sheets()],
            Data = FieldOutput.Placed(answer.Question.Data(design), problem),
            Places = FieldOutput.OfTheSites(problem),
            Histories = file?.Histories ?? [],
            Seed = answer.Options.Seed,
            Page = PageOf,
        };
    }
}
