namespace Acuity.Cli;

internal static class CompareReport
{
    public static Report Build(ProblemFile file, List<(SensorDesign Design, Convergence Trace)> results)
    {
        var designs = results.ConvertAll(result => result.Design);
        var json = new JsonObject
        {
            ["backends"] = JsonText.Array(
                designs, design =>
                    DesignJson.Of(design, file.Problem).With("gap", design.MeetsBound ? design.Gap : null).With("form", design.Form)),
        };
        var best = designs.MinBy(design => (design.Status, design.Elapsed))!;
        var verdict = best.MeetsBound
            ? Invariant($"{designs.Count(design => design.MeetsBound)} of {designs.Count} back ends met the bound; ")
                + $"{best.Backend} is the fastest to reach '{best.Status.Name()}'."
            : $"No back end has a design: {best.Status.Name()}.";
        var sheet = new Sheet(
            "Back ends",
            ["Back end", "Status", "Cost", "Gap", "Ratio", "Iterations", "Seconds", "Form"],
            designs.Select(design => (object?[])
            [
                design.Backend,
                design.Status.Name(),
                .. design.MeetsBound ? [design.Cost, design.Gap, design.Ratio] : new object?[3],
                design.Iterations,
                design.Elapsed.TotalSeconds, design.Form,
            ]));
        var traces = results.ConvertAll(result => (result.Design.Backend, result.Trace));
        return new Report("compare", best.Status.ExitCode(), verdict, json)
        {
            Subject = file.Description,
            Notes = [.. designs.Select(design => design.Reason).OfType<string>().Distinct()],
            Sheets = [sheet],
            Data = sheet with { Headings = ["backend", "status", "cost", "gap", "ratio", "iterations", "seconds", "form"] },
            Histories = file.Histories,
            Page = (report, _) => Page.Of(report, SeriesFigures.Convergence(traces)),
        };
    }
}
