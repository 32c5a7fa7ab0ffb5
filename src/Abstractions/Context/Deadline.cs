namespace Acuity.Abstractions;

/// <summary>
/// A token that is cancelled with another, or once some time has passed on a clock. A thread of its own keeps the time: a timer fires on
/// the thread pool, and so comes late or never while designs occupy the pool's threads.
/// </summary>
internal sealed class Deadline : IDisposable
{
    // The timekeeper looks at the clock at least this often, since the clock may have been paused.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(20);

    private readonly Lock gate = new();
    private readonly ManualResetEventSlim workHasEnded = new();
    private readonly CancellationTokenSource source;
    private readonly TimeProvider clock;
    private readonly TimeSpan? limit;
    private readonly Thread? timekeeper;
    private long started;
    private long? pausedAt;

    /// <param name="limit">The time from now, or null for no limit.</param>
    /// <param name="clock">Tells the time.</param>
    /// <param name="cancellation">Cancels the token at once.</param>
    public Deadline(TimeSpan? limit, TimeProvider clock, CancellationToken cancellation)
    {
        this.limit = limit;
        this.clock = clock;
        source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Token = source.Token;
        started = clock.GetTimestamp();
        if (limit is not null && !HasPassed())
        {
            timekeeper = new Thread(KeepTime) { IsBackground = true };
            timekeeper.UnsafeStart();
        }
    }

    public CancellationToken Token { get; }

    /// <summary>The time since the start, without the pauses.</summary>
    public TimeSpan Elapsed
    {
        get
        {
            lock (gate)
            {
                return clock.GetElapsedTime(started, pausedAt ?? clock.GetTimestamp());
            }
        }
    }

    /// <summary>Looks at the clock, and cancels the token if the time is up.</summary>
    public bool HasPassed()
    {
        if (limit is not null && !Token.IsCancellationRequested && !workHasEnded.IsSet && Elapsed >= limit)
        {
            source.Cancel();
        }

        return Token.IsCancellationRequested;
    }

    /// <summary>Does some work whose time does not count. Such calls must not be nested.</summary>
    public T Paused<T>(Func<T> work)
    {
        lock (gate)
        {
            pausedAt = clock.GetTimestamp();
        }

        try
        {
            return work();
        }
        finally
        {
            lock (gate)
            {
                started += clock.GetTimestamp() - pausedAt.Value;
                pausedAt = null;
            }
        }
    }

    public void Dispose()
    {
        workHasEnded.Set();
        timekeeper?.Join();
        source.Dispose();
        workHasEnded.Dispose();
    }

    private void KeepTime()
    {
        while (!HasPassed() && !workHasEnded.IsSet)
        {
            workHasEnded.Wait(LongestWait);
        }
    }
}
