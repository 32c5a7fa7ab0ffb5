using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>What a report adds to a design, and how its alternatives compare with asking for each outright.</summary>
/// <param name="tool">The tool's executable. It is run in the checkout.</param>
internal sealed class ReportTrial(string tool) : IDisposable
{
    private const double Deviation = 0.55;
    private const double KilometresOfACell = 1.112;
    private const int Count = 20;

    private static readonly string Bounded = Invariant($"--std={Deviation}");
    private static readonly string Capped = Invariant($"--max-precision={World.Cap}");

    private readonly Workspace workspace = new();
    private readonly Planner planner = new();

    public void Dispose() => workspace.Dispose();

    public void Run()
    {
        Clock.Head(
            "Question", "Design, s", "Designs shown", "Alternatives, times the design", "Asking outright", "Worst loss against that",
            "Periods", "Stand-ins", "Process, s", "With `--out`", "Page, MB");
        const string Shop = "examples/valley/shop.json";
        Row("`shop.json`", ProblemFile.Load(Shop), [Shop]);
        Row("Precisions there", ProblemFile.Load("examples/valley/problem.json"), ["examples/valley/problem.json"]);
        foreach (var (sites, rows) in new[] { (300, 3000), (1000, 5000) })
        {
            var path = workspace.Save(Dense.Of(new World(sites, seed: 1).Rows(rows)));
            var file = ProblemFile.FromReadings(path, Deviation);
            string[] history = ["--readings", path, Bounded];
            var purchase = file with { Problem = file.Problem with { Instruments = [new("a", 0.5, 700), new("b", 0.2, 1300)] } };
            Row($"A purchase among {sites:N0}", purchase, [.. history, "--instrument=a:0.5:700", "--instrument=b:0.2:1300"]);
            Row($"Precisions among {sites:N0}", ProblemFile.FromReadings(path, Deviation, World.Cap), [.. history, Capped]);
        }

        var square = workspace.PathOf("square.geojson");
        File.WriteAllText(square, """{"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}""");
        var places = new PlaceOptions { Region = square, Grid = KilometresOfACell, Kernel = new(KernelShape.Matern32, 1, 50, 0.1) };
        var field = ProblemFile.FromPlaces(Bound.Unstated, new() { Places = places });
        string[] grid = ["--region", square, Invariant($"--grid={places.Grid}"), "--kernel=matern32:1:50:0.1"];
        string[] options = [.. grid, Capped, $"--count={Count}"];
        var best = field.Problem with { MaxPrecisions = [World.Cap], Count = Count };
        Row($"The best {Count} of {best.Prior.SensorCount:N0} places", field with { Problem = best }, options);
    }

    private void Row(string question, ProblemFile file, string[] options)
    {
        // The first design also compiles the code, which would flatter every ratio.
        planner.Answer(file);
        var clock = new Stopwatch();
        Dictionary<string, double> starts = [];
        var stages = new Relay<string>(stage => starts[stage] = clock.Elapsed.TotalSeconds);
        var answer = planner.Answer(file, new PlanOptions { Progress = stages });
        var design = answer.Design.Elapsed.TotalSeconds;
        clock.Start();
        var all = new ReportAnalysis(answer).Run(CancellationToken.None).Alternatives!.All;
        var end = clock.Elapsed.TotalSeconds;
        var periods = starts[ReportAnalysis.MeasuringPeriods];
        var standIns = starts[ReportAnalysis.WeighingSites];

        List<double> losses = [];
        var outright = Clock.Once(() => losses.AddRange(all.Where(each => !each.IsAnswer).Select(each => Loss(answer, each))));
        var folder = workspace.PathOf("report");
        Clock.Row(
            question,
            $"{design:G2}",
            $"{all.Count}",
            $"{periods / design:F1}",
            $"{outright / design:F1}",
            $"{losses.Max():F3}",
            $"{(standIns - periods) / design:F1}",
            $"{(end - standIns) / design:F1}",
            $"{Usage.Of([tool, "design", .. options], workspace.Folder).Seconds:F1}",
            $"{Usage.Of([tool, "design", .. options, "--out", folder], workspace.Folder).Seconds:F1}",
            $"{new FileInfo(Path.Combine(folder, "report.html")).Length / 1e6:F1}");
    }

    /// <summary>An alternative's variance over a full design's at its price. For precisions: its cost, at the same variance.</summary>
    private double Loss(Answer answer, Alternative alternative)
    {
        var problem = answer.Question.Problem;
        if (answer.Question is PrecisionsQuestion)
        {
            return alternative.Design.Cost / planner.Answer(problem.Scaled(alternative.Scale)).Design.Cost;
        }

        var price = alternative.Price;
        var asked = answer.Question.HasPrice ? problem with { Budget = price } : problem with { Count = (int)price };
        return alternative.Scale / planner.Answer(asked).Design.Scale!.Value;
    }
}
