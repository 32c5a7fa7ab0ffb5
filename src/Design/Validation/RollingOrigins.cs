namespace Acuity.Design;

/// <summary>The rows before an origin are designed on, and those from there up to the end, without it, are tested on.</summary>
internal readonly record struct Split(int Origin, int End);

/// <summary>Where one history is split for its forward tests: at origins from a third of its rows to one horizon before its end.</summary>
internal sealed class RollingOrigins
{
    public const int Count = 8;

    /// <summary>With fewer rows, the first origin has too few before it for any covariance.</summary>
    public const int LeastRows = 30;

    /// <summary>By default the horizon is a year, or the history over this if that is less.</summary>
    public const int HorizonsInAHistory = 8;

    // The first origin has the rows over this before it.
    private const int RowsOverTheFirstOrigin = 3;

    // A longer horizon than this share of the rows leaves the tests so much overlap that they are as one.
    private const double LongestShare = 0.4;

    // Tests that overlap tell more of the scatter than those would that fit side by side, so they count as at least so many.
    private const double LeastIndependent = 3;

    private readonly IReadOnlyList<DateTime> times;

    private RollingOrigins(IReadOnlyList<DateTime> times, Split[] splits)
    {
        this.times = times;
        Splits = splits;
    }

    public Split[] Splits { get; }

    /// <summary>The mean number of rows that a test has.</summary>
    public double Rows => Splits.Average(split => split.End - split.Origin);

    /// <summary>The number of independent tests that these are worth.</summary>
    public double Independent => Math.Clamp((times.Count - Splits[0].Origin) / Rows, LeastIndependent, Count);

    public bool Overlap => Splits.Zip(Splits[1..]).Any(pair => pair.First.End > pair.Second.Origin);

    /// <summary>The time from row to row, where that never varies.</summary>
    public TimeSpan? Step => Steps(times).Distinct().ToList() is [var step] && step > 0 ? TimeSpan.FromTicks(step) : null;

    /// <summary>Null if the history is too short for the horizon.</summary>
    public static RollingOrigins? Of(IReadOnlyList<DateTime> times, Horizon horizon)
    {
        if (times.Count < LeastRows)
        {
            return null;
        }

        var first = times.Count / RowsOverTheFirstOrigin;
        var last = horizon.Span is { } span ? RowsBefore(times, End(times) - span.Ticks + 1) - 1 : times.Count - horizon.Rows!.Value;
        if (last < first + Count - 1)
        {
            return null;
        }

        int EndAfter(int origin) => origin + horizon.Rows ?? RowsBefore(times, times[origin].Ticks + horizon.Span!.Value.Ticks);
        var origins = Lists.Of(Count, test => first + (int)((long)test * (last - first) / (Count - 1)));
        var rolling = new RollingOrigins(times, Array.ConvertAll(origins, origin => new Split(origin, EndAfter(origin))));
        return rolling.Rows <= LongestHorizon(times.Count) ? rolling : null;
    }

    /// <summary>The most rows that a history of so many can promise for.</summary>
    public static int LongestHorizon(int rows) => (int)(LongestShare * rows);

    /// <summary>A year or, if that is less, an eighth of the history in whole steps.</summary>
    public static TimeSpan DefaultSpan(IReadOnlyList<DateTime> times)
    {
        var step = UsualStep(times);
        var steps = Math.Max(1, (End(times) - times[0].Ticks) / HorizonsInAHistory / step);
        return TimeSpan.FromTicks(Math.Min(Horizon.Year.Ticks, steps * step));
    }

    private static IEnumerable<long> Steps(IReadOnlyList<DateTime> times) => times.Zip(times.Skip(1), (one, next) => (next - one).Ticks);

    private static long UsualStep(IReadOnlyList<DateTime> times)
    {
        long[] steps = [.. Steps(times).Where(step => step > 0).DefaultIfEmpty(1).Order()];
        return steps[steps.Length / 2];
    }

    /// <summary>The last row stands for one step of time, as each does.</summary>
    private static long End(IReadOnlyList<DateTime> times) => times[^1].Ticks + UsualStep(times);

    private static int RowsBefore(IReadOnlyList<DateTime> times, long ticks) => times.Count(time => time.Ticks < ticks);
}
