using System.Diagnostics;

namespace Acuity.Cli;

internal static class Timing
{
    // The runtime recompiles hot code in the background, which is mostly over by then.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1);

    public static TimeSpan Once(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started);
    }

    /// <summary>The median time of some repeats, once the work has run for the warm-up, counting what it has run already.</summary>
    public static TimeSpan Median(int repeats, TimeSpan alreadyRun, Action work)
    {
        while (alreadyRun < WarmUp)
        {
            alreadyRun += Once(work);
        }

        var times = Enumerable.Range(0, repeats).Select(_ => Once(work)).Order().ToArray();
        return (times[(repeats - 1) / 2] + times[repeats / 2]) / 2;
    }
}
