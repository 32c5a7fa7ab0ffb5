using System.Text.Json.Nodes;

namespace Acuity.Cli;

internal static class SweepReport
{
    public static Report Build(ProblemFile file, double[] scales, List<SensorDesign> designs)
    {
        var prior = file.Problem.Prior;
        var points = scales.Zip(designs, (scale, design) => (Scale: scale, Design: design)).ToArray();
        var met = Array.FindAll(points, point => point.Design.MeetsBound);
        var json = new JsonObject
        {
            ["points"] = JsonText.Array(points, point =>
            {
                var entry = DesignJson.Of(point.Design, prior);
                entry.Insert(0, "scale", point.Scale);
                return entry;
            }),
        };
        var costs = met.Length == 0 ? "" : Invariant($", at costs from {met.Min(point => point.Design.Cost):G6} to {met.Max(point => point.Design.Cost):G6}");
        var failed = designs.Exists(design => design.Status == DesignStatus.Failed);
        var refusal = points.Where(point => point.Design.Infeasibility is not null).OrderBy(point => -point.Scale).Select(point => Invariant($"At scale {point.Scale}: {point.Design.Reason}"));
        return new Report("sweep", failed ? ExitCode.NoCheckedAnswer : ExitCode.Success, Invariant($"{met.Length} of {points.Length} bounds can be met{costs}."), json)
        {
            Subject = file.Description,
            IsQualified = met.Length < points.Length,
            Notes = [.. refusal.Take(1), Invariant($"Solved by {designs[0].Backend} in {designs.Sum(design => design.Iterations)} iterations in all.")],
            Sheets = [new("Points", ["Scale", "Status", "Cost", "Sensors", "Iterations"], points.Select(point => (object?[])[.. Summary(point.Scale, point.Design), point.Design.Iterations]))],
            Data = new(
                "",
                ["scale", "status", "cost", "sensors", .. Enumerable.Range(0, prior.SensorCount).Select(sensor => DesignReport.Label(prior, sensor))],
                points.Select(point => (object?[])[.. Summary(point.Scale, point.Design), .. point.Design.Precisions.Select(precision => point.Design.MeetsBound ? (object)precision : null)])),
            Figures = () => SeriesFigures.Sweep(prior, scales, designs),
        };
    }

    private static object?[] Summary(double scale, SensorDesign design) =>
        [scale, design.Status.Name(), design.MeetsBound ? design.Cost : null, design.MeetsBound ? design.UsedSensors.Count : null];
}
