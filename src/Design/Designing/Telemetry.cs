using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Acuity.Design;

/// <summary>The meter, the activity source and the log messages. With no listener and no logger, each call is one test of a flag.</summary>
internal static partial class Telemetry
{
    private const string Name = "Acuity";

    public static readonly ActivitySource Source = new(Name);

    private static readonly Meter Meter = new(Name);

    // The buckets that an exporter takes by default are made for milliseconds, and would put nearly every value here into the first.
    private static readonly double[] SecondsBuckets = [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300];
    private static readonly int[] IterationBuckets = [0, 5, 10, 20, 50, 100, 200, 500, 1000, 5000, 20_000, 100_000];
    private static readonly double[] CostBuckets = [0, 1e-3, 1e-2, 0.1, 1, 10, 100, 1e3, 1e4, 1e5, 1e6];
    public static readonly double[] RatioBuckets = [0.25, 0.5, 0.75, 0.9, 0.99, 1, 1.01, 1.1, 1.25, 1.5, 2, 5, 10, 100];

    private static readonly Histogram<double> Duration = Histogram("acuity.design.duration", "s", "The time of a design.", SecondsBuckets);
    private static readonly Histogram<int> Iterations = Histogram(
        "acuity.design.iterations", "{iteration}", "Its iterations.", IterationBuckets);
    private static readonly Histogram<double> Cost = Histogram("acuity.design.cost", "1", "Its cost, if it meets the bound.", CostBuckets);
    private static readonly Histogram<double> Ratio = Histogram("acuity.design.ratio", "1", "Its posterior over the bound.", RatioBuckets);

    // A search or a calibration calls designers, its user's own among them, so only the flow of control can tell them to be quiet.
    private static readonly AsyncLocal<bool> IsInsideADesign = new();

    /// <summary>Records some work as one design. The designs that it makes on its way, such as a relaxation, are not recorded.</summary>
    public static T AsOneDesign<T>(Func<T> work, Func<T, SensorDesign> designOf, ILogger? logger)
    {
        if (IsInsideADesign.Value)
        {
            return work();
        }

        using var activity = Source.StartActivity("acuity.design");
        IsInsideADesign.Value = true;
        try
        {
            var result = work();
            Designed(designOf(result), activity, logger);
            return result;
        }
        finally
        {
            IsInsideADesign.Value = false;
        }
    }

    public static Counter<long> Counter(string name, string unit, string description) => Meter.CreateCounter<long>(name, unit, description);

    public static Histogram<T> Histogram<T>(string name, string unit, string description, T[] buckets)
        where T : struct =>
        Meter.CreateHistogram(name, unit, description, tags: null, new InstrumentAdvice<T> { HistogramBucketBoundaries = buckets });

    private static void Designed(SensorDesign design, Activity? activity, ILogger? logger)
    {
        if (Duration.Enabled || Iterations.Enabled || Cost.Enabled || Ratio.Enabled)
        {
            var tags = new TagList { { "acuity.backend", design.Backend }, { "acuity.status", design.Status.ToString() } };
            Duration.Record(design.Elapsed.TotalSeconds, tags);
            Iterations.Record(design.Iterations, tags);
            if (double.IsFinite(design.Ratio))
            {
                Ratio.Record(design.Ratio, tags);
            }

            if (design.MeetsBound)
            {
                Cost.Record(design.Cost, tags);
            }
        }

        activity?.SetTag("acuity.backend", design.Backend)
            .SetTag("acuity.status", design.Status.ToString())
            .SetTag("acuity.iterations", design.Iterations)
            .SetTag("acuity.cost", design.Cost)
            .SetTag("acuity.ratio", design.Ratio)
            .SetTag("acuity.scale", design.Scale);
        if (logger is not null)
        {
            LogDesign(logger, design.Status, design.Cost, design.Ratio, design.Iterations, design.Elapsed.TotalSeconds);
        }
    }

    [LoggerMessage(1, LogLevel.Debug, "Design {Status}: cost {Cost}, ratio {Ratio}, {Iterations} iterations, {Seconds} s.")]
    private static partial void LogDesign(ILogger logger, DesignStatus status, double cost, double ratio, int iterations, double seconds);
}
