namespace Acuity.Tests;

/// <summary>A fake clock that moves on by a fixed step whenever it is read. Its time counts the looks at it.</summary>
internal sealed class SteppingClock(TimeSpan step) : TimeProvider
{
    private long ticks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public TimeSpan Elapsed => TimeSpan.FromTicks(Volatile.Read(ref ticks));

    /// <summary>Called with the time, at each look.</summary>
    public Action<TimeSpan>? OnLook { get; set; }

    public override long GetTimestamp()
    {
        var now = Interlocked.Add(ref ticks, step.Ticks);
        OnLook?.Invoke(TimeSpan.FromTicks(now));
        return now;
    }

    public void Advance(TimeSpan time) => Interlocked.Add(ref ticks, time.Ticks);

    /// <summary>Makes this the clock of all work until the result is disposed.</summary>
    public SolveContext Use() => new(null, keepsBest: false, CancellationToken.None, this);
}
