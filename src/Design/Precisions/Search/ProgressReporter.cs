using System.Diagnostics;

namespace Acuity.Design;

/// <summary>Tells of a design's progress. Working out a cost takes time, so a short design never does, and a long one seldom.</summary>
internal sealed class ProgressReporter(DesignOptions options)
{
    // After a report, the design works on for so many times as long as the report took.
    private const int WorkPerReport = 20;

    private readonly long started = Stopwatch.GetTimestamp();
    private TimeSpan due = options.ProgressDelay;

    /// <param name="findCost">Gives the cost of a design that meets the bound, or null.</param>
    /// <param name="lowerBound">A proven bound on the cost.</param>
    public void ReportIfDue(Func<double?> findCost, double lowerBound)
    {
        var before = Stopwatch.GetElapsedTime(started);
        if (options.Progress is null || before < due)
        {
            return;
        }

        if (findCost() is { } cost)
        {
            options.Progress.Report(new DesignProgress(cost, Math.Min(cost, lowerBound)));
        }

        var after = Stopwatch.GetElapsedTime(started);
        due = after + (WorkPerReport * (after - before));
    }
}
