namespace Acuity.Design;

/// <summary>Tells of a design's progress. Working out a cost takes time, so a short design never does, and a long one seldom.</summary>
/// <param name="listener">Who is told, if anyone.</param>
/// <param name="delay">The time before the first report.</param>
/// <param name="context">Tells the time.</param>
internal sealed class ProgressReporter(IProgress<DesignProgress>? listener, TimeSpan delay, SolveContext context)
{
    // After a report, the design works on for so many times as long as the report took.
    private const int WorkPerReport = 20;

    private TimeSpan due = context.Elapsed + delay;

    /// <param name="findCost">Gives the cost of a design that meets the bound, or null.</param>
    /// <param name="lowerBound">A proven bound on the cost.</param>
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
