namespace Acuity.Cli;

internal static class DesignReport
{
    public static Report Build(Answer answer, ProblemFile? file)
    {
        var design = answer.Design;
        var status = design.MeetsBound && !answer.Succeeded ? ExitCode.NoCheckedAnswer : design.Status.ExitCode();
        return new Report("design", status, Flags.InPlaceOfSettings(answer.ToString()), answer.Json())
        {
            Subject = file?.Description,
            IsQualified = answer.Text.IsQualified,
            Notes = [.. answer.Notes.Select(Flags.InPlaceOfSettings)],
            Sheets = [.. answer.Text.Sheets()],
            Data = FieldOutput.Placed(answer.Question.Data(design), answer.Question.Problem.Prior.Field),
            Order = answer.Question.Order(design)?.Sheet("site", "instrument", "noiseStd", "price"),
            Figures = () => DesignFigures.All(answer, file?.History?.Coordinates),
        };
    }
}
