namespace Acuity.Abstractions;

/// <summary>
/// A token that is cancelled with another, or once some time has passed. The time is kept by a thread of its own: a timer fires on the
/// thread pool, and so comes late or never while designs occupy the pool's threads.
/// </summary>
internal sealed class Deadline : IDisposable
{
    private readonly CancellationTokenSource source;
    private readonly ManualResetEventSlim workHasEnded = new();
    private readonly Thread? timekeeper;

    private Deadline(TimeSpan? limit, CancellationToken cancellation)
    {
        source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (limit <= TimeSpan.Zero)
        {
            source.Cancel();
        }
        else if (limit?.TotalMilliseconds < int.MaxValue)
        {
            timekeeper = new Thread(() => CancelAfter(limit.Value)) { IsBackground = true };
            timekeeper.Start();
        }
    }

    public CancellationToken Token => source.Token;

    public bool IsCancellationRequested => source.IsCancellationRequested;

    /// <param name="limit">The time from now, or null for no limit.</param>
    /// <param name="cancellation">Ends the time at once.</param>
    public static Deadline After(TimeSpan? limit, CancellationToken cancellation) => new(limit, cancellation);

    public void Dispose()
    {
        workHasEnded.Set();
        timekeeper?.Join();
        source.Dispose();
        workHasEnded.Dispose();
    }

    private void CancelAfter(TimeSpan limit)
    {
        if (!workHasEnded.Wait(limit))
        {
            source.Cancel();
        }
    }
}
