using System.Text.RegularExpressions;

namespace Acuity.Benchmarks;

/// <summary>Another solver's program, and how to read its optimum and its own solve time from what it prints.</summary>
internal sealed record Peer(
    string Name, string Program, Func<string, int, string[]> Arguments, string Objective, int Sign, string? SolveTime)
{
    public static readonly Peer[] All =
    [
        new("CSDP", "csdp", (file, _) => [file], @"Dual objective value: *(\S+)", 1, null),
        new("DSDP", "dsdp5", (file, _) => [file], @"DSDP Solution: *(\S+)", -1, @"DSDP Solve +1 +(\S+)"),
        new(
            "SDPA",
            "sdpa",
            (file, threads) => ["-ds", file, "-o", "sdpa.out", "-numThreads", $"{threads}"],
            @"objValPrimal *= *(\S+)",
            1,
            @"main loop time *= *(\S+)"),
    ];

    /// <summary>The seconds to solve a file at the better of one thread and all; infinite if the optimum found is another.</summary>
    public double Time(string file, double optimum, double tolerance = 1e-5)
    {
        var times = new[] { 1, Environment.ProcessorCount }.Distinct().Select(threads =>
        {
            var (first, found) = Solve(file, threads);
            var repeats = Enumerable.Range(0, first < 0.3 ? 4 : first < 3 ? 2 : 0).Select(_ => Solve(file, threads).Seconds);
            return Math.Abs(found - optimum) <= tolerance * Math.Abs(optimum)
                ? Clock.Median(repeats.Append(first))
                : double.PositiveInfinity;
        });
        return times.Min();
    }

    private static double Find(string output, string pattern) =>
        double.TryParse(Regex.Match(output, pattern).Groups[1].Value, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    private (double Seconds, double Objective) Solve(string file, int threads)
    {
        var (seconds, output) = Run(file, threads, null);

        // CSDP prints no time, so a run of no iterations, which only reads, is taken off.
        var solving = SolveTime is null ? seconds - Run(file, threads, "maxiter=0\n").Seconds : Find(output, SolveTime);
        return (solving, Sign * Find(output, Objective));
    }

    private (double Seconds, string Output) Run(string file, int threads, string? parameters)
    {
        var folder = Directory.CreateTempSubdirectory("acuity-peer");
        try
        {
            if (parameters is not null)
            {
                File.WriteAllText(Path.Combine(folder.FullName, "param.csdp"), parameters);
            }

            // DSDP cuts a long path short.
            File.CreateSymbolicLink(Path.Combine(folder.FullName, "p.dat-s"), Path.GetFullPath(file));
            var start = new ProcessStartInfo(Program, Arguments("p.dat-s", threads))
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
            };
            start.Environment["OPENBLAS_NUM_THREADS"] = start.Environment["OMP_NUM_THREADS"] = $"{threads}";
            var output = "";
            var seconds = Clock.Once(() =>
            {
                using var process = Process.Start(start)!;
                output = process.StandardOutput.ReadToEnd();
                process.WaitForExit();
            });
            return (seconds, output);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
