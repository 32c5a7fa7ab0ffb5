namespace Acuity.Cli;

internal static class AssessReport
{
    public static Report Build(Assessment assessment, ProblemFile file)
    {
        var text = assessment.Text;
        return new Report("assess", ExitCode.Success, Flags.InPlaceOfSettings(assessment.ToString()), text.Json())
        {
            Subject = file.Description,
            IsQualified = text.IsQualified,
            Notes = [.. text.Notes()],
            Sheets = [.. text.Sheets()],
            Data = text.Data(),
            Figures = () => RankingFigure.All(assessment),
        };
    }
}
