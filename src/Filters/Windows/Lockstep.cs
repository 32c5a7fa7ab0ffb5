using System.Runtime.ExceptionServices;

namespace Acuity.Filters;

/// <summary>
/// Runs several filters on one simulator, with the members of all of them in each call. A call costs far more than a member does, in
/// Python or on a cluster. Each run has a thread, which waits in its call until every other run has made its own, or has ended.
/// </summary>
internal sealed class Lockstep(int runs)
{
    [ThreadStatic]
    private static (Lockstep Group, int Run)? current;

    // In the order of the runs, so that the simulator sees the same rows whichever thread comes first.
    private readonly Call?[] calls = new Call?[runs];
    private int busy = runs;

    /// <summary>Does the work of each run. The fault of the lowest run is the one thrown.</summary>
    public static void For(int runs, Action<int> work)
    {
        var group = new Lockstep(runs);
        var faults = new ExceptionDispatchInfo?[runs];
        var threads = Lists.Of(runs, run => new Thread(() => faults[run] = group.Take(run, work)) { IsBackground = true });
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        Array.Find(faults, fault => fault is not null)?.Throw();
    }

    /// <summary>Calls a function, together with the other runs if this thread is one of some. Members are rows.</summary>
    public static Dense Apply(IBatchFunction function, int step, Dense members)
    {
        if (current is not { } own)
        {
            return Dense.Of(function.Apply(step, members.ToMatrix()));
        }

        var call = new Call(function, step, members);
        own.Group.calls[own.Run] = call;
        own.Group.Pause();
        return call.Result.Task.GetAwaiter().GetResult();
    }

    private static void CallTogether(Call[] alike)
    {
        try
        {
            var members = alike.Select(call => call.Members).Aggregate((above, below) => above.Over(below));
            var results = Dense.Of(alike[0].Function.Apply(alike[0].Step, members.ToMatrix()));
            foreach (var call in alike)
            {
                call.Result.SetResult(results.RowRange(0, call.Members.Rows));
                results = results.RowsFrom(call.Members.Rows);
            }
        }
        catch (Exception fault)
        {
            Array.ForEach(alike, call => call.Result.SetException(fault));
        }
    }

    private ExceptionDispatchInfo? Take(int run, Action<int> work)
    {
        try
        {
            current = (this, run);
            work(run);
            return null;
        }
        catch (Exception fault)
        {
            return ExceptionDispatchInfo.Capture(fault);
        }
        finally
        {
            Pause();
        }
    }

    /// <summary>This run waits, or has ended. The last to do so makes the calls of all.</summary>
    private void Pause()
    {
        if (Interlocked.Decrement(ref busy) > 0)
        {
            return;
        }

        Call[] waiting = [.. calls.OfType<Call>()];
        Array.Clear(calls);
        Volatile.Write(ref busy, waiting.Length);
        foreach (var alike in waiting.GroupBy(call => (call.Function, call.Step)))
        {
            CallTogether([.. alike]);
        }
    }

    private sealed record Call(IBatchFunction Function, int Step, Dense Members)
    {
        public TaskCompletionSource<Dense> Result { get; } = new();
    }
}
