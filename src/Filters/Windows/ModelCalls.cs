using System.Runtime.ExceptionServices;

namespace Acuity.Filters;

/// <summary>Calls a model for many members, one column each: in one call where it takes that, and else on several threads.</summary>
internal sealed class ModelCalls(StateSpaceModel model, int maxThreads)
{
    /// <summary>Writes x(k+1), given x(k) and w(k).</summary>
    public void Propagate(int step, Dense states, Dense noise, Dense result)
    {
        var dynamics = model.Dynamics;
        if (dynamics is not IBatchFunction batch)
        {
            ForEachMember(states.Columns, member =>
            {
                dynamics.Propagate(step, states.Column(member), noise.Column(member), result.Column(member));
                Check(result.Column(member), "state", member, step + 1);
            });
            return;
        }

        InOneCall(batch, step, states, dynamics.Names!, result);
        for (var member = 0; member < result.Columns && noise.Rows > 0; member++)
        {
            Vectors.Add(1, noise.Column(member), result.Column(member));
        }
    }

    /// <summary>Writes y(k), given x(k).</summary>
    public void Measure(int step, Dense states, Dense result)
    {
        var devices = model.Devices;
        if (devices is IBatchFunction batch)
        {
            InOneCall(batch, step, states, devices.Names!, result);
            return;
        }

        ForEachMember(states.Columns, member =>
        {
            devices.Measure(step, states.Column(member), result.Column(member));
            Check(result.Column(member), "reading", member, step);
        });
    }

    private static void InOneCall(IBatchFunction function, int step, Dense states, IReadOnlyList<string> names, Dense result)
    {
        SolveContext.ThrowIfAbandoned();
        Lockstep.Apply(function, step, states.Transpose()).TransposeTo(result);
        for (var member = 0; member < result.Columns; member++)
        {
            var at = Require.FirstUnusable(result.Column(member));
            if (at >= 0)
            {
                var place = Invariant($"model, {function.Name} at step {step}, member {member + 1}");
                throw Diverged(place, Invariant($"returned {result[at, member]} for {Wording.Quote(names[at])}"));
            }
        }
    }

    private static void Check(ReadOnlySpan<double> values, string what, int member, int step)
    {
        var at = Require.FirstUnusable(values);
        if (at >= 0)
        {
            throw Diverged(Invariant($"model, member {member + 1}, step {step}"), Invariant($"{what} {at + 1} came out as {values[at]}"));
        }
    }

    private static InputException Diverged(string place, string finding) =>
        new(place, $"{finding}. The model has diverged, or is not defined there");

    /// <summary>The fault of the lowest member is the one reported, whichever thread meets one first.</summary>
    private void ForEachMember(int members, Action<int> work)
    {
        if (maxThreads == 1 || members == 1 || Workers.AreBusy)
        {
            for (var member = 0; member < members; member++)
            {
                SolveContext.ThrowIfAbandoned();
                work(member);
            }

            return;
        }

        var faults = new ExceptionDispatchInfo?[members];
        Parallel.For(0, members, new ParallelOptions { MaxDegreeOfParallelism = maxThreads }, (member, loop) =>
        {
            try
            {
                SolveContext.ThrowIfAbandoned();
                work(member);
            }
            catch (Exception fault)
            {
                faults[member] = ExceptionDispatchInfo.Capture(fault);
                loop.Break();
            }
        });
        Array.Find(faults, fault => fault is not null)?.Throw();
    }
}
