namespace Acuity.Design;

/// <summary>How far ahead a promise from a history with times holds. It is about the mean squared error over that whole period.</summary>
public sealed record Horizon
{
    internal const string Place = "`horizon`";

    private const int DaysOfAYear = 365;

    private static readonly (string Noun, long Ticks)[] Units =
    [
        ("day", TimeSpan.TicksPerDay), ("hour", TimeSpan.TicksPerHour), ("minute", TimeSpan.TicksPerMinute),
        ("second", TimeSpan.TicksPerSecond),
    ];

    private Horizon(int? rows, TimeSpan? span)
    {
        Rows = rows;
        Span = span;
    }

    /// <summary>No horizon: the rows are resampled, and the promise holds only if the future is like the history.</summary>
    public static Horizon None { get; } = new(null, null);

    /// <summary>Its length in rows, where it is given so.</summary>
    internal int? Rows { get; }

    /// <summary>Its length in time, where it is given so.</summary>
    internal TimeSpan? Span { get; }

    internal static TimeSpan Year => TimeSpan.FromDays(DaysOfAYear);

    /// <summary>The next so many rows.</summary>
    public static Horizon Of(int rows) => new(Require.Between(rows, 1, int.MaxValue, Place), null);

    /// <summary>The next span of time.</summary>
    public static Horizon Of(TimeSpan span)
    {
        Require.That(span > TimeSpan.Zero, Place, $"must be above 0");
        return new(null, span);
    }

    /// <summary>As in "365 rows", "90 days" or "none".</summary>
    public override string ToString()
    {
        if (Span is not { } span)
        {
            return Rows is { } rows ? Wording.Count(rows, "row") : "none";
        }

        var (noun, ticks) = Array.Find(Units, unit => span.Ticks % unit.Ticks == 0);
        return noun is null ? Invariant($"{span.TotalSeconds} seconds") : Wording.Count(span.Ticks / ticks, noun);
    }
}
