namespace Acuity.Cli;

internal static class DesignReport
{
    public static Report Build(Answer answer, ProblemFile? file)
    {
        var design = answer.Design;
        var problem = answer.Question.Problem;
        var status = design.MeetsBound && !answer.Succeeded ? ExitCode.NoCheckedAnswer : design.Status.ExitCode();
        return new Report("design", status, answer.ToString(), answer.Json())
        {
            Subject = file?.Description,
            IsQualified = answer.Text.IsQualified,
            Notes = answer.Notes,
            Sheets = [.. answer.Text.Sheets()],
            Data = FieldOutput.Placed(answer.Question.Data(design), problem.Prior.Field),
            Places = problem.Prior.Field is null ? problem.Sites.Coordinates : null,
            Order = answer.Question.Order(design)?.Sheet("site", "instrument", "noiseStd", "price"),
            Figures = () => DesignFigures.All(answer, file?.History?.Coordinates),
        };
    }
}
