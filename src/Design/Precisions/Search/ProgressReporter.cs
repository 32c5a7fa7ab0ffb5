namespace Acuity.Design;

/// <summary>Reports a design's cost and lower bound. Finding the cost takes time, so reports are rare, and start after a delay.</summary>
internal sealed class ProgressReporter(IProgress<DesignProgress>? listener, TimeSpan delay, SolveContext context)
{
    // After a report, the design works on for so many times as long as the report took.
    private const int WorkPerReport = 20;

    private TimeSpan due = context.Elapsed + delay;

    /// <summary>Calls the function only when a report is due. It gives the cost of a design that meets the bound, or null.</summary>
    public void ReportIfDue(Func<double?> findCost, double lowerBound)
    {
        var before = context.Elapsed;
        if (listener is null || before < due)
        {
            return;
        }

        if (findCost() is { } cost)
        {
            listener.Report(new DesignProgress(cost, Math.Min(cost, lowerBound)));
        }

        var after = context.Elapsed;
        due = after + (WorkPerReport * (after - before));
    }
}

/// <summary>How far a design has got.</summary>
/// <param name="Cost">The cost of precisions that seem to meet the bound.</param>
/// <param name="LowerBound">No design costs less.</param>
public readonly record struct DesignProgress(double Cost, double LowerBound);
