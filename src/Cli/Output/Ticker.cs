using System.Diagnostics;

namespace Acuity.Cli;

/// <summary>Says what the work is doing, at even intervals for as long as it goes on. Short work is done before the first line.</summary>
internal sealed class Ticker : IProgress<string>
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly object gate = new();
    private volatile string latest = "reading the input";
    private ThreadStart? tick;
    private Thread? ticking;

    public void Report(string value) => latest = value;

    public void Start(TimeSpan interval, Action<string> write)
    {
        tick = () => Tick(interval, write);
        Resume();
    }

    /// <summary>Goes on, if it was ever started. It has a thread of its own, since the work may keep the whole pool busy.</summary>
    public void Resume()
    {
        lock (gate)
        {
            ticking = tick is null ? null : new Thread(tick) { IsBackground = true };
            ticking?.Start();
        }
    }

    /// <summary>No line is written after this has returned.</summary>
    public void Stop()
    {
        lock (gate)
        {
            ticking = null;
            Monitor.PulseAll(gate);
        }
    }

    private void Tick(TimeSpan interval, Action<string> write)
    {
        lock (gate)
        {
            while (ticking == Thread.CurrentThread)
            {
                Monitor.Wait(gate, interval);
                if (ticking == Thread.CurrentThread && !TryWrite(write))
                {
                    return;
                }
            }
        }
    }

    /// <summary>An error stream that is closed or full must not end the work.</summary>
    private bool TryWrite(Action<string> write)
    {
        try
        {
            write(Invariant($"{Stopwatch.GetElapsedTime(started).TotalSeconds:F0} s: {latest}"));
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
