using System.Diagnostics;

namespace Acuity.Numerics;

/// <summary>The limits on one solve, timed from when this is made.</summary>
internal sealed class Stopping(double tolerance, int maxIterations, TimeSpan timeLimit, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public double Tolerance => tolerance;

    public static void Check(double tolerance, int maxIterations, TimeSpan timeLimit)
    {
        Require.Between(tolerance, Limits.LeastTolerance, Limits.MostTolerance, "Tolerance");
        Require.Between(maxIterations, 1, int.MaxValue, "MaxIterations");
        Require.Positive(timeLimit.TotalSeconds, "TimeLimit");
    }

    /// <summary>The limit that has been reached, if any.</summary>
    public SdpStatus? LimitReached(int iterations) =>
        cancellation.IsCancellationRequested ? SdpStatus.Cancelled
        : iterations >= maxIterations ? SdpStatus.IterationLimit
        : Stopwatch.GetElapsedTime(started) > timeLimit ? SdpStatus.TimeLimit
        : null;

    /// <summary>The gap between two objectives, relative to their size, as the DIMACS error measures define it.</summary>
    public static double RelativeGap(double difference, double primal, double dual) =>
        Math.Abs(difference) / (1 + Math.Abs(primal) + Math.Abs(dual));
}
