using System.Runtime.InteropServices;
using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>The NumPy script that a user who knows the mathematics would write, at its better of one thread and two.</summary>
/// <param name="folder">The folder of the script.</param>
/// <param name="driver">The program that imports and times it.</param>
internal sealed class Script(string folder, string driver = "baseline.py")
{
    public (double Result, double Seconds) Run(Matrix<double> rows, params object[] task)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, MemoryMarshal.AsBytes(Dense.Of(rows).Values));
            string[] arguments =
            [
                Path.Combine(AppContext.BaseDirectory, "Peers", driver), folder, path,
                .. task.Prepend(rows.ColumnCount).Select(word => Invariant($"{word}")),
            ];
            return Enumerable.Range(1, 2).Select(threads => Start(arguments, threads)).MinBy(run => run.Seconds);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static (double Result, double Seconds) Start(string[] arguments, int threads)
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("PYTHON") ?? "python3", arguments)
        { RedirectStandardOutput = true };
        start.Environment["OPENBLAS_NUM_THREADS"] = Invariant($"{threads}");
        using var process = Process.Start(start)!;
        var numbers = Array.ConvertAll(
            process.StandardOutput.ReadToEnd().Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));
        return (numbers[0], numbers[1]);
    }
}
