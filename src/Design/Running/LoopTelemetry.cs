using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using static Acuity.Design.Telemetry;

namespace Acuity.Design;

/// <summary>The metrics and the log messages of a sensing loop.</summary>
internal static partial class LoopTelemetry
{
    private static readonly double[] ScoreBuckets = [0.1, 0.25, 0.5, 1, 1.5, 2, 3, 5, 10, 25, 100];
    private static readonly Counter<long> Windows = Counter("acuity.windows", "{window}", "Windows assimilated.");
    private static readonly Counter<long> Infeasible = Counter("acuity.windows.infeasible", "{window}", "Plans that miss the bound.");
    private static readonly Histogram<double> Reached = Histogram("acuity.window.ratio", "1", "The ratio really reached.", RatioBuckets);
    private static readonly Histogram<double> Score = Histogram("acuity.window.innovation", "1", "The innovation score.", ScoreBuckets);

    private static readonly Histogram<double> Scale =
        Histogram("acuity.window.scale", "1", "The multiple of the bound that a budget or a count meets.", RatioBuckets);

    private static readonly Counter<long> Alarms =
        Counter("acuity.filter.overconfident", "{alarm}", "The times that the innovations began to stay high.");

    public static void Planned(WindowPlan plan, ILogger logger)
    {
        if (plan.Scale is { } scale)
        {
            Scale.Record(scale);
        }

        if (!plan.Design.MeetsBound)
        {
            Infeasible.Add(1);
            LogInfeasible(logger, plan.Cycle, plan.Design.Reason);
        }
    }

    public static void Assimilated(Assimilation outcome, ILogger logger)
    {
        Windows.Add(1);
        if (Reached.Enabled)
        {
            Reached.Record(outcome.Ratio);
        }

        if (Score.Enabled && outcome.InnovationScore is { } score)
        {
            Score.Record(score);
        }

        if (outcome.Ignored.Count > 0)
        {
            LogIgnored(logger, outcome.Cycle, outcome.Ignored.Count);
        }
    }

    public static void Overconfident(int cycle, string warning, ILogger logger)
    {
        Alarms.Add(1);
        LogOverconfident(logger, cycle, warning);
    }

    [LoggerMessage(6, LogLevel.Warning, "{Warning}")]
    public static partial void TooFewMembers(ILogger logger, string warning);

    [LoggerMessage(2, LogLevel.Warning, "Window {Cycle} cannot meet its bound. {Reason}")]
    private static partial void LogInfeasible(ILogger logger, int cycle, string? reason);

    [LoggerMessage(
        3, LogLevel.Warning, "Window {Cycle} ignored {Count} readings that have no precision. Give their precisions to use them.")]
    private static partial void LogIgnored(ILogger logger, int cycle, int count);

    [LoggerMessage(5, LogLevel.Warning, "Window {Cycle}: {Warning}")]
    private static partial void LogOverconfident(ILogger logger, int cycle, string warning);
}
