namespace Acuity.Cli;

internal static class SweepReport
{
    /// <summary>What the time limit or an interruption has cut short.</summary>
    public static IEnumerable<string?> Warnings(double[] scales, List<SensorDesign> designs)
    {
        var cut = scales.Zip(designs).Where(point => point.Second.IsCutShort).Select(point => Invariant($"{point.First}")).ToList();
        var where = $"{Wording.Count(cut.Count, "point")}, at scale {Wording.List(cut)}";
        var left = Wording.Count(scales.Length - designs.Count, "point");
        return
        [
            cut.Count == 0 ? null : $"The time limit or an interruption stopped the work early for {where}. More time may do better.",
            designs.Count == scales.Length ? null : $"The sweep was interrupted, with {left} still to do.",
        ];
    }

    public static Report WithoutAPrior(double[] scales, TimeoutException timeout)
    {
        var points = JsonText.Array(scales, scale => DesignJson.WithoutAPrior(timeout).With("scale", scale));
        var verdict = Invariant($"0 of {scales.Length} bounds were met.");
        return new Report("sweep", ExitCode.NoCheckedAnswer, verdict, new() { ["points"] = points })
        {
            Notes = [timeout.Message],
            Data = new("", ["scale", "status"], scales.Select(scale => (object?[])[scale, DesignStatus.Failed.Name()])),
        };
    }

    public static Report Build(ProblemFile file, double[] scales, List<SensorDesign> designs)
    {
        var problem = file.Problem;
        var sensors = problem.Layout.Firsts();
        var points = scales.Zip(designs, (scale, design) => (Scale: scale, Design: design)).ToArray();
        var met = Array.FindAll(points, point => point.Design.MeetsBound);
        var json = new JsonObject
        {
            ["points"] = JsonText.Array(points, point =>
            {
                var entry = DesignJson.Of(point.Design, file.Problem);
                entry.Insert(0, "scale", point.Scale);
                return entry;
            }),
        };
        var costs = met.Length == 0
            ? ""
            : Invariant($", at costs from {met.Min(point => point.Design.Cost):G6} to {met.Max(point => point.Design.Cost):G6}");
        var failed = designs.Exists(design => design.Status == DesignStatus.Failed);
        var refusal = points.Where(point => point.Design.Status == DesignStatus.Infeasible)
            .OrderBy(point => -point.Scale)
            .Select(point => Invariant($"At scale {point.Scale}: {point.Design.Reason}"));
        var verdict = Invariant($"{met.Length} of {points.Length} bounds {(failed ? "were" : "can be")} met{costs}.");
        var iterations = designs.Sum(design => design.Iterations);
        var work = $"Solved by {designs[0].Backend}{(iterations > 0 ? $" in {Wording.Count(iterations, "iteration")} in all" : "")}.";
        var summaries = points.Select(point => (object?[])[.. Summary(problem, point.Scale, point.Design), point.Design.Iterations]);
        var labels = sensors.Select(problem.LabelOf);
        object?[] WithPrecisions(double scale, SensorDesign design) =>
            [.. Summary(problem, scale, design), .. sensors.Select(sensor => design.MeetsBound ? (object)design.Precisions[sensor] : null)];
        return new Report("sweep", failed ? ExitCode.NoCheckedAnswer : ExitCode.Success, verdict, json)
        {
            Subject = file.Description,
            IsQualified = met.Length < points.Length || designs.Exists(design => design.IsCutShort),
            Notes = [.. refusal.Take(1), work],
            Sheets = [new("Points", ["Scale", "Status", "Cost", "Sensors", "Iterations"], summaries)],
            Data = new("", ["scale", "status", "cost", "sensors", .. labels], scales.Zip(designs, WithPrecisions)),
            Histories = file.Histories,
            Page = (report, _) => Page.Of(report, SeriesFigures.Sweep(problem, scales, designs)),
        };
    }

    private static object?[] Summary(DesignProblem problem, double scale, SensorDesign design) => design.MeetsBound
        ? [scale, design.Status.Name(), design.Cost, problem.InUse(design.Precisions).Length]
        : [scale, design.Status.Name(), null, null];
}
