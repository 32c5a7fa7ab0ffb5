namespace Acuity.Benchmarks;

internal static class Clock
{
    public static double Once(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>Runs the work at least five times and for about the given seconds, and gives the median of the later half.</summary>
    public static double Warm(Action work, double seconds = 2)
    {
        List<double> times = [];
        for (var total = 0.0; times.Count < 5 || total < seconds; total += times[^1])
        {
            times.Add(Once(work));
        }

        return Median(times.Skip(times.Count / 2));
    }

    public static double Median(IEnumerable<double> times) => MathNet.Numerics.Statistics.Statistics.Median(times);

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Head(params string[] cells)
    {
        Console.WriteLine();
        Row(cells);
        Row(cells.Select(_ => "---"));
    }

    public static string Milliseconds(double seconds) =>
        double.IsFinite(seconds) ? (1000 * seconds).ToString(seconds < 0.1 ? "G3" : "N0", CultureInfo.InvariantCulture) : "failed";
}
