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
    private static readonly Histogram<double> Duration = Meter.CreateHistogram<double>(
        "acuity.design.duration", "s", "The time of a design.");
    private static readonly Histogram<int> Iterations = Meter.CreateHistogram<int>(
        "acuity.design.iterations", "{iteration}", "Its iterations.");
    private static readonly Histogram<double> Cost = Meter.CreateHistogram<double>("acuity.design.cost", "1", "Its cost.");
    private static readonly Histogram<double> Ratio = Meter.CreateHistogram<double>(
        "acuity.design.ratio", "1", "Its posterior over the bound.");
    private static readonly Counter<long> Windows = Meter.CreateCounter<long>("acuity.windows", "{window}", "Windows assimilated.");
    private static readonly Counter<long> Infeasible = Meter.CreateCounter<long>(
        "acuity.windows.infeasible", "{window}", "Plans that miss the bound.");
    private static readonly Histogram<double> Reached = Meter.CreateHistogram<double>(
        "acuity.window.ratio", "1", "The ratio really reached.");
    private static readonly Histogram<double> Innovation = Meter.CreateHistogram<double>(
        "acuity.window.innovation", "1", "The innovation score.");

    public static void Designed(SensorDesign design, Activity? activity, ILogger? logger)
    {
        if (Duration.Enabled || Iterations.Enabled || Cost.Enabled || Ratio.Enabled)
        {
            var tags = new TagList { { "acuity.backend", design.Backend }, { "acuity.status", design.Status.ToString() } };
            Duration.Record(design.Elapsed.TotalSeconds, tags);
            Iterations.Record(design.Iterations, tags);
            Cost.Record(design.Cost, tags);
            Ratio.Record(design.Ratio, tags);
        }

        activity?.SetTag("acuity.backend", design.Backend)
            .SetTag("acuity.status", design.Status.ToString())
            .SetTag("acuity.iterations", design.Iterations)
            .SetTag("acuity.cost", design.Cost)
            .SetTag("acuity.ratio", design.Ratio);
        if (logger is not null)
        {
            LogDesign(logger, design.Status, design.Cost, design.Ratio, design.Iterations, design.Elapsed.TotalSeconds);
        }
    }

    public static void Planned(WindowPlan plan, ILogger? logger)
    {
        if (plan.Design.MeetsBound)
        {
            return;
        }

        Infeasible.Add(1);
        if (logger is not null)
        {
            LogInfeasible(logger, plan.Cycle, plan.Design.Reason);
        }
    }

    public static void Assimilated(Assimilation outcome, ILogger? logger)
    {
        Windows.Add(1);
        if (Reached.Enabled)
        {
            Reached.Record(outcome.Ratio);
        }

        if (Innovation.Enabled && outcome.InnovationScore is { } score)
        {
            Innovation.Record(score);
        }

        if (logger is not null && outcome.Ignored.Count > 0)
        {
            LogIgnored(logger, outcome.Cycle, outcome.Ignored.Count);
        }
    }

    [LoggerMessage(1, LogLevel.Debug, "Design {Status}: cost {Cost}, ratio {Ratio}, {Iterations} iterations, {Seconds} s.")]
    private static partial void LogDesign(ILogger logger, DesignStatus status, double cost, double ratio, int iterations, double seconds);

    [LoggerMessage(2, LogLevel.Warning, "Window {Cycle} cannot meet its bound. {Reason}")]
    private static partial void LogInfeasible(ILogger logger, int cycle, string? reason);

    [LoggerMessage(
        3, LogLevel.Warning, "Window {Cycle} ignored {Count} readings that have no precision. Give their precisions to use them.")]
    private static partial void LogIgnored(ILogger logger, int cycle, int count);
}
