namespace Acuity.Benchmarks;

/// <summary>How long the tool goes on after its time limit, and after a signal. Each figure is the worst of several moments.</summary>
internal static class DeadlineTrial
{
    private static readonly double[] Moments = [1, 2, 4, 8];

    /// <param name="tool">The tool's executable.</param>
    public static void Run(string tool)
    {
        Clock.Head("Case", "Past the limit, s", "Past SIGTERM, s");
        foreach (var name in LargeCases.Names.Concat(LargeCases.WithEarlyDesigns))
        {
            using var workspace = new Workspace();
            string[] args = [.. new LargeCases(workspace.Folder).Write(name), "--json"];
            var pastTheLimit = Moments.Max(limit => Seconds(tool, [.. args, "--time-limit", Invariant($"{limit}")], null) - limit);
            var pastTheSignal = Moments.Max(moment => Seconds(tool, args, moment));
            Clock.Row(name, $"{pastTheLimit:F2}", $"{pastTheSignal:F2}");
        }
    }

    /// <summary>The time until the process ends: from its start, or else from a signal that it is sent after so many seconds.</summary>
    private static double Seconds(string tool, string[] args, double? signalAfter)
    {
        var watch = Stopwatch.StartNew();
        var start = new ProcessStartInfo(tool, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        if (signalAfter is { } seconds && !process.WaitForExit(TimeSpan.FromSeconds(seconds)))
        {
            watch.Restart();
            using var signal = Process.Start("sh", ["-c", Invariant($"kill -TERM {process.Id}")]);
        }

        process.WaitForExit();
        return watch.Elapsed.TotalSeconds;
    }
}
