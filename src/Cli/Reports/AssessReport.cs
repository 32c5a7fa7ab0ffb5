using System.Text.Json.Nodes;

namespace Acuity.Cli;

/// <summary>A network's score, and what adding or removing each sensor would make of it.</summary>
internal sealed class AssessReport(SensorNetwork network)
{
    private const int MostShown = 25;

    private readonly DesignProblem problem = network.Problem;

    public Report Build()
    {
        var prior = problem.Prior;
        var count = prior.SensorCount;
        double[] best = [.. Enumerable.Range(0, count).Select(BestPrecision)];
        var added = network.RatiosWith(best);
        var removed = network.RatiosWith(new double[count]);

        // Under the worst of many limits, several sensors leave the same ratio, and the summed error tells them apart.
        var summed = network.ExcessesWith(best, 0);
        int[] additions =
        [
            .. network.Candidates.Where(i => best[i] > network.PrecisionOf(i)).OrderBy(i => (float)added[i]).ThenBy(i => summed[i]),
        ];
        int[] removals = [.. network.Sensors.OrderBy(sensor => removed[sensor])];
        var canAdd = additions.ToHashSet();
        double? Added(int sensor) => canAdd.Contains(sensor) ? added[sensor] : null;
        double? Removed(int sensor) => network.PrecisionOf(sensor) > 0 ? removed[sensor] : null;
        double[] deviations = [.. network.Variances.Select(Math.Sqrt)];
        JsonArray Ranking(int[] order, IReadOnlyList<double> ratios) => JsonText.Array(
            order, sensor => DesignJson.Sensor(sensor, prior).With("precision", network.PrecisionOf(sensor)).With("ratio", ratios[sensor]));

        var json = new JsonObject
        {
            ["ratio"] = network.Ratio,
            ["meetsBound"] = network.MeetsBound,
            ["targets"] = JsonText.Array(
                deviations.Index(), target => new JsonObject { ["name"] = problem.TargetName(target.Index), ["std"] = target.Item }),
            ["add"] = Ranking(additions, added),
            ["remove"] = Ranking(removals, removed),
        };
        var outcome = network.MeetsBound ? "meets" : "misses";
        var verdict = Invariant(
            $"A network of {Wording.Count(network.Sensors.Count, "sensor")} {outcome} the bound: the ratio is {network.Ratio:G6}.");
        object?[] Row(int sensor) =>
            [prior.SensorName(sensor), prior.SensorStep(sensor), network.PrecisionOf(sensor), Added(sensor), Removed(sensor)];
        return new Report("assess", ExitCode.Success, verdict, json)
        {
            IsQualified = !network.MeetsBound,
            Notes =
            [
                .. additions.Take(1).Select(i => Invariant($"Adding {Label(i)} would help most, for a ratio of {added[i]:G4}.")),
                .. removals.Take(1).Select(i => Invariant($"{Label(i)} would be missed least, for a ratio of {removed[i]:G4}.")),
            ],
            Sheets = [.. Sheets(additions, added, removals, removed, deviations).Where(sheet => sheet.Rows.Any())],
            Data = new Sheet("", ["name", "step", "precision", "ratioIfAdded", "ratioIfRemoved"], Enumerable.Range(0, count).Select(Row)),
            Figures = () => new[]
            {
                RankingFigure.Of("add", "The ratio with each sensor added", Ranked(additions, added), network.Ratio),
                RankingFigure.Of("remove", "The ratio with each sensor removed", Ranked(removals, removed), network.Ratio),
            }.OfType<Figure>(),
        };
    }

    private string Label(int sensor) => DesignReport.Label(problem.Prior, sensor);

    private (string Name, double Ratio)[] Ranked(int[] order, IReadOnlyList<double> ratios) =>
        [.. order.Take(MostShown).Select(sensor => (Label(sensor), ratios[sensor]))];

    /// <summary>The cap, or what the best instrument that fits would give.</summary>
    private double BestPrecision(int sensor)
    {
        var fitting = problem.Instruments.Where(instrument => instrument.Sites?.Contains(sensor % problem.Prior.DeviceCount) != false);
        var bought = problem.Instruments.Count == 0
            ? double.PositiveInfinity
            : fitting.Select(each => each.Precision).DefaultIfEmpty().Max();
        return Math.Max(network.PrecisionOf(sensor), Math.Min(problem.MaxPrecision(sensor), problem.InstalledPrecision(sensor) + bought));
    }

    private Sheet[] Sheets(
        int[] additions, IReadOnlyList<double> added, int[] removals, IReadOnlyList<double> removed, double[] deviations) =>
    [
        new("Most helpful", ["Add", "Ratio with it"], Ranked(additions, added).Select(entry => (object?[])[entry.Name, entry.Ratio])),
        new(
            "Missed least",
            ["Remove", "Ratio without it"],
            Ranked(removals, removed).Select(entry => (object?[])[entry.Name, entry.Ratio])),
        new(
            "Errors",
            ["Target", "Error std"],
            deviations.Select((deviation, target) => (object?[])[problem.TargetName(target), deviation])),
    ];
}
