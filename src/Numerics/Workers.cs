using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Acuity.Numerics;

/// <summary>
/// A parallel loop for jobs of tens of microseconds, where <see cref="Parallel"/> costs more than it saves and allocates.
/// Helper threads spin briefly after a job, since the next is usually close. One loop runs at a time; a nested or
/// concurrent one runs on its caller's thread.
/// </summary>
internal static class Workers
{
    /// <summary>The most threads on any machine. Work that is split this many ways gives the same sums on all of them.</summary>
    public const int MostThreads = 16;

    public static readonly int Count = Math.Min(Environment.ProcessorCount, MostThreads);

    private static readonly TimeSpan SpinTime = TimeSpan.FromMicroseconds(400);
    private static readonly SemaphoreSlim Wake = new(0);
    private static Job? current;
    private static ExceptionDispatchInfo? failure;
    private static bool started;
    private static int busy;
    private static int unclaimed;
    private static int unfinished;
    private static int sleeping;

    /// <summary>Whether a loop has the processors now, so that more threads would only get in its way.</summary>
    public static bool AreBusy => Volatile.Read(ref busy) != 0;

    /// <summary>Runs the parts in any order, on several threads if asked. A static lambda allocates nothing.</summary>
    public static void For<TState>(int parts, bool parallel, TState state, Action<TState, int> body)
    {
        // The helpers work in the caller's execution context, so that they see its SolveContext.
        var flow = parallel && parts > 1 && Count > 1 ? ExecutionContext.Capture() : null;
        if (flow is null || Interlocked.CompareExchange(ref busy, 1, 0) != 0)
        {
            for (var part = 0; part < parts; part++)
            {
                body(state, part);
            }

            return;
        }

        var job = Job<TState>.Instance;
        job.State = state;
        job.Body = body;
        job.Parts = parts;
        job.Flow = flow;
        Share(job);
        job.State = default!;
        job.Flow = null;
        var thrown = Interlocked.Exchange(ref failure, null);
        Volatile.Write(ref busy, 0);
        thrown?.Throw();
    }

    private static void Share(Job job)
    {
        for (var helper = 1; helper < Count && !started; helper++)
        {
            new Thread(Help) { IsBackground = true, Name = "Acuity worker" }.UnsafeStart();
        }

        started = true;
        current = job;
        unfinished = job.Parts;
        Interlocked.Exchange(ref unclaimed, job.Parts);
        var sleepers = Interlocked.Exchange(ref sleeping, 0);
        if (sleepers > 0)
        {
            Wake.Release(sleepers);
        }

        Drain();
        var wait = default(SpinWait);
        while (Volatile.Read(ref unfinished) > 0)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }
    }

    private static void Help()
    {
        var idle = ExecutionContext.Capture()!;
        while (true)
        {
            var idleSince = Stopwatch.GetTimestamp();
            while (Volatile.Read(ref unclaimed) <= 0 && Stopwatch.GetElapsedTime(idleSince) < SpinTime)
            {
                Thread.SpinWait(4);
            }

            if (Volatile.Read(ref unclaimed) <= 0)
            {
                // A job that came just before this helper was counted as asleep would not wake it, so it looks once more.
                Interlocked.Increment(ref sleeping);
                Drain();
                ExecutionContext.Restore(idle);
                Wake.Wait();
            }

            Drain();
        }
    }

    private static void Drain()
    {
        for (var left = Interlocked.Decrement(ref unclaimed); left >= 0; left = Interlocked.Decrement(ref unclaimed))
        {
            try
            {
                ExecutionContext.Restore(current!.Flow!);
                current.Run(current.Parts - 1 - left);
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }

            Interlocked.Decrement(ref unfinished);
        }
    }

    private abstract class Job
    {
        public int Parts { get; set; }

        public ExecutionContext? Flow { get; set; }

        public abstract void Run(int part);
    }

    private sealed class Job<TState> : Job
    {
        public static readonly Job<TState> Instance = new();

        public TState State { get; set; } = default!;

        public Action<TState, int> Body { get; set; } = null!;

        public override void Run(int part) => Body(State, part);
    }
}
