namespace Acuity.Abstractions;

internal static class Deadline
{
    /// <summary>A source that is cancelled with the given token, or once the time has passed. Null is no limit.</summary>
    public static CancellationTokenSource After(TimeSpan? limit, CancellationToken cancellation)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (limit <= TimeSpan.Zero)
        {
            source.Cancel();
        }
        else if (limit?.TotalMilliseconds < int.MaxValue)
        {
            source.CancelAfter(limit.Value);
        }

        return source;
    }
}
