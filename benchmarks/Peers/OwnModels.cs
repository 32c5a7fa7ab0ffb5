using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>A user's own model: a loop and an executor from Python, and a record beside FilterPy.</summary>
/// <param name="tool">The tool's executable.</param>
internal sealed class OwnModels(string tool) : IDisposable
{
    private const int Repeats = 5;
    private const int Rows = 100_000;
    private const int ManyRows = 2_000_000;
    private const double Agreement = 1e-8;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    /// <summary>False if the results disagree.</summary>
    public bool Run()
    {
        var cycle = Script.Numbers(Python("loop").Output);
        Clock.Head("A cycle of the loop, ms: the first 100", "Later");
        Clock.Row(cycle.Select(Clock.Milliseconds));

        var designs = Lists.Of(Repeats, _ => Script.Numbers(Python("executor").Output));
        Clock.Head("A design, s: without an executor", "On two processes", "Times as fast");
        Clock.Row(Median(designs, run => run[0]), Median(designs, run => run[2]), Median(designs, run => run[0] / run[2]));
        var agreed = designs.All(run => run[1] == run[3]);

        Clock.Head("Record", "Timed", "Acuity, s", "FilterPy, s", "Times as fast", "Largest difference");
        agreed &= Compare("Complete", gaps: 0);
        agreed &= Compare("A tenth of the rows missing", gaps: 0.1);

        var peak = Estimate().Megabytes;
        Python("record", workspace.Folder, ManyRows, 0.1);
        var longPeak = Estimate().Megabytes;
        Console.WriteLine($"\nThe tool's peak memory is {peak:F0} MB on {Rows:N0} rows, and {longPeak:F0} MB on {ManyRows:N0}.");
        return agreed;
    }

    private static string Median<T>(T[] runs, Func<T, double> figure) => $"{Clock.Median(runs.Select(figure)):F2}";

    /// <summary>The two take turns, so that a slow spell of the machine meets both.</summary>
    private bool Compare(string record, double gaps)
    {
        Python("record", workspace.Folder, Rows, gaps);
        var calls = Script.Numbers(Python("estimate", workspace.Folder).Output);
        Clock.Row(record, "A call from Python", $"{calls[0]:F2}", $"{calls[1]:F2}", $"{calls[1] / calls[0]:F2}", $"{calls[2]:0e0}");

        var turns = Lists.Of(Repeats, _ => (Ours: Estimate().Seconds, Theirs: Python("filterpy", workspace.Folder).Seconds));
        var ratio = Median(turns, turn => turn.Theirs / turn.Ours);
        Clock.Row(record, "A process, CSV to CSV", Median(turns, turn => turn.Ours), Median(turns, turn => turn.Theirs), ratio, "");
        return calls[2] <= Agreement;
    }

    private Usage Estimate()
    {
        string[] files = ["--new", workspace.PathOf("record.csv"), "--out", workspace.PathOf("estimates.csv")];
        return Usage.Of([tool, "estimate", workspace.PathOf("problem.json"), .. files], workspace.Folder);
    }

    private Usage Python(params object[] task) =>
        Usage.Of([.. new Script("models.py").Command, .. task.Select(word => Invariant($"{word}"))], workspace.Folder);
}
