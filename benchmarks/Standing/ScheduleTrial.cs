using System.Text.Json;
using System.Text.Json.Nodes;

namespace Acuity.Benchmarks;

/// <summary>Schedules by the tool and by a NumPy prototype, each as a fresh process, and by the warm library.</summary>
/// <param name="tool">The tool's executable.</param>
/// <param name="reference">The folder with the prototype and its cases. Without it, the tool is timed alone on the rings.</param>
internal sealed class ScheduleTrial(string tool, string? reference)
{
    private const int Repeats = 3;

    // The prototype holds a dense Newton matrix, with a row for each reading.
    private const int MostReadingsOfThePrototype = 10_000;

    // The tool's result may exceed the prototype's by this share.
    private const double Agreement = 1e-4;

    private static readonly (int States, int Steps)[] Sizes = [(20, 50), (20, 500), (50, 100), (50, 1000), (100, 200)];
    private static readonly string[] Cases = ["rod", "telescope"];

    /// <summary>True if no result is worse than the prototype's.</summary>
    public bool Run()
    {
        using var workspace = new Workspace();
        Clock.Head(
            "Problem", "Tool, s", "MB", "Its `seconds`", "Warm", "Prototype, s", "Its `seconds`", "Times as fast", "Result over its");
        var agreed = true;
        foreach (var (states, steps) in Sizes)
        {
            var path = workspace.PathOf("problem.json");
            File.WriteAllText(path, JsonSerializer.Serialize(new Ring(states, new Random(1)).Scheduled(steps)));
            var isCompared = reference is not null && states * steps <= MostReadingsOfThePrototype;
            agreed &= Row(Invariant($"{states} states, {steps:N0} steps"), path, isCompared, workspace);
        }

        foreach (var name in reference is null ? [] : Cases)
        {
            agreed &= Row($"The {name}", Path.Combine(reference!, "schedules", name, "problem.json"), isCompared: true, workspace);
        }

        return agreed;
    }

    private static Usage Median(string[] command, Workspace workspace) =>
        Enumerable.Range(0, Repeats).Select(_ => Usage.Of(command, workspace.Folder)).OrderBy(run => run.Seconds).ElementAt(Repeats / 2);

    private static double Figure(Usage run, string name) => (double?)JsonNode.Parse(run.Output)![name] ?? double.NaN;

    private static double Result(Usage run) => double.IsNaN(Figure(run, "scale")) ? Figure(run, "cost") : Figure(run, "scale");

    private bool Row(string name, string path, bool isCompared, Workspace workspace)
    {
        var own = Median([tool, "design", path, "--json"], workspace);
        string[] cells = [name, $"{own.Seconds:F2}", $"{own.Megabytes:F0}", $"{Figure(own, "seconds"):F2}"];
        if (!isCompared)
        {
            Clock.Row([.. cells, "", "", "", "", ""]);
            return (string?)JsonNode.Parse(own.Output)!["status"] == "optimal";
        }

        var file = ProblemFile.Load(path);
        var warm = Clock.Warm(() => new Planner().Answer(file));
        string[] prototype = [.. Script.Interpreter, Path.Combine(reference!, "prototypes", "schedule.py"), path];
        var other = Enumerable.Range(1, 2)
            .Select(threads => Median(["env", $"OPENBLAS_NUM_THREADS={threads}", .. prototype], workspace))
            .MinBy(run => Figure(run, "seconds"))!;
        var speed = $"{other.Seconds / own.Seconds:F1}; {Figure(other, "seconds") / warm:F1}";
        var ratio = Result(own) / Result(other);
        Clock.Row([.. cells, $"{warm:F2}", $"{other.Seconds:F2}", $"{Figure(other, "seconds"):F2}", speed, $"{ratio:F6}"]);
        return ratio <= 1 + Agreement;
    }
}
