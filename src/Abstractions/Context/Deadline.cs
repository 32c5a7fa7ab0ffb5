namespace Acuity.Abstractions;

/// <summary>
/// A token that is cancelled with another, or once some time has passed on a clock. A thread of its own keeps the time: a timer fires on
/// the thread pool, and so comes late or never while designs occupy the pool's threads.
/// </summary>
internal sealed class Deadline : IDisposable
{
    // The timekeeper looks at the clock at least this often, since the clock may have been paused.
    private const int LongestWaitMilliseconds = 20;

    // The deadlines in use that have passed, or whose clock moves in ways that no timekeeper can foresee.
    private static int pressing;

    private readonly Lock gate = new();
    private readonly ManualResetEventSlim workHasEnded = new();
    private readonly CancellationTokenSource source;
    private readonly TimeProvider clock;
    private readonly Thread? timekeeper;
    private long limitTicks;
    private long started;
    private int isPressing;
    private long? pausedAt;

    /// <summary>Starts the clock. A null limit never passes, and cancellation cancels the token at once.</summary>
    public Deadline(TimeSpan? limit, TimeProvider clock, CancellationToken cancellation)
    {
        limitTicks = limit?.Ticks ?? long.MaxValue;
        this.clock = clock;
        source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Token = source.Token;
        started = clock.GetTimestamp();
        (clock == TimeProvider.System ? Token : new CancellationToken(canceled: true)).UnsafeRegister(_ => CountAsPressing(1), null);
        if (limit is not null && !HasPassed())
        {
            timekeeper = new Thread(KeepTime) { IsBackground = true };
            timekeeper.UnsafeStart();
        }
    }

    /// <summary>False nearly always, which spares the kernels any closer look.</summary>
    public static bool MayAnyHavePassed => pressing > 0;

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
        if (limitTicks < long.MaxValue && !Token.IsCancellationRequested && !workHasEnded.IsSet && Elapsed.Ticks >= limitTicks)
        {
            source.Cancel();
        }

        return Token.IsCancellationRequested;
    }

    /// <summary>Replaces the limit, which there must be, by a shorter one.</summary>
    public void BringForwardTo(TimeSpan limit) => limitTicks = Math.Min(limitTicks, limit.Ticks);

    /// <summary>Does some work whose time does not count. It is for the thread that owns the deadline.</summary>
    public T Paused<T>(Func<T> work)
    {
        if (pausedAt is not null)
        {
            return work();
        }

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
        CountAsPressing(0);
    }

    private void CountAsPressing(int count) => Interlocked.Add(ref pressing, count - Interlocked.Exchange(ref isPressing, count));

    private void KeepTime()
    {
        while (!HasPassed() && !workHasEnded.IsSet)
        {
            workHasEnded.Wait(LongestWaitMilliseconds);
        }
    }
}
