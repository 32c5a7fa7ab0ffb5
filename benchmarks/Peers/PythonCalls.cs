using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>What a call from Python costs beside the library's own answer. PYTHON must have the package installed.</summary>
internal static class PythonCalls
{
    private const double Limit = 0.3;
    private const int FreshProcesses = 15;

    /// <summary>False if the costs disagree.</summary>
    public static bool Run()
    {
        Clock.Head("Candidates × rows", "Given as", "First call, ms", "Later calls, ms", "The library, ms", "Over the library");
        var agreed = Row(stations: 20, count: 41, "ensemble", calls: 2000);
        agreed &= Row(stations: 40, count: 81, "ensemble", calls: 2000);
        agreed &= Row(stations: 24, count: 730, "frame", calls: 2000);
        agreed &= Row(stations: 1000, count: 5000, "array", calls: 60);
        agreed &= Row(stations: 1000, count: 5000, "frame", calls: 60);
        return agreed;
    }

    /// <summary>Python and the library take turns, so that a slow spell of the machine meets both. The earlier half warms them.</summary>
    private static bool Row(int stations, int count, string form, int calls)
    {
        const double Rounding = 1e-6;
        var rows = new World(stations, seed: 1).Rows(count);
        using var workspace = new Workspace();
        string[] task = [workspace.Save(Dense.Of(rows)), form, Invariant($"{Math.Sqrt(Limit)}"), Invariant($"{World.Cap}")];
        double FirstCall(int _)
        {
            using var fresh = new Caller(task);
            return fresh.Call().Seconds;
        }

        var first = Clock.Median(Lists.Of(FreshProcesses, FirstCall));
        Answer Answer()
        {
            var prior = form == "ensemble" ? Prior.FromEnsemble(rows, rows) : Prior.FromReadings(rows);
            return new Planner().Answer(new DesignProblem(prior, Bound.Variance(Limit)) { MaxPrecisions = [World.Cap] });
        }

        using var python = new Caller(task);
        var turns = Lists.Of(calls, _ => (Python: python.Call().Seconds, Library: Clock.Once(() => Answer())))[(calls / 2)..];
        Clock.Row(
            $"{stations:N0} × {count:N0}",
            form,
            Clock.Milliseconds(first),
            Clock.Milliseconds(Clock.Median(turns.Select(turn => turn.Python))),
            Clock.Milliseconds(Clock.Median(turns.Select(turn => turn.Library))),
            $"{Clock.Median(turns.Select(turn => turn.Python / turn.Library)):F2}");
        return Math.Abs((python.Call().Cost / Answer().Design.Cost) - 1) < Rounding;
    }

    /// <summary>A Python that makes one call whenever it is told to.</summary>
    private sealed class Caller(string[] task) : IDisposable
    {
        private readonly Process process = Start([.. new Script("calls.py").Command, .. task]);

        public (double Seconds, double Cost) Call()
        {
            process.StandardInput.WriteLine();
            var line = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The call failed.");
            var numbers = Script.Numbers(line);
            return (numbers[0], numbers[1]);
        }

        public void Dispose()
        {
            process.StandardInput.Close();
            process.WaitForExit();
            process.Dispose();
        }

        private static Process Start(string[] command) =>
            Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
    }
}
