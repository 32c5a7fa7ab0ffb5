namespace Acuity.Cli;

internal static class AssessReport
{
    public static Report Build(Assessment assessment, ProblemFile file)
    {
        var text = assessment.Text;
        return new Report("assess", ExitCode.Success, assessment.ToString(), text.Json())
        {
            Subject = file.Description,
            IsQualified = text.IsQualified,
            Notes = [.. text.Notes()],
            Sheets = [.. text.Sheets()],
            Data = text.Data(),
            Places = FieldOutput.OfTheSites(file.Problem),
            Histories = file.Histories,
            Page = (report, _) => Page.Of(report, RankingFigure.All(assessment)),
        };
    }
}
