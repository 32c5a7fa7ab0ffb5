namespace Acuity.Design;

/// <summary>One window of a twin run: the estimate that it began with, the forecast, and the true error after its readings.</summary>
internal sealed record TwinWindow(StateEstimate Before, Forecast Forecast, double[] Error);

/// <summary>A filter has left the model's range, after it had begun well.</summary>
internal sealed class BreakdownException(string cause) : Exception(cause);

/// <summary>A simulated truth, and the user's filter that follows it. The streams seed the random numbers of both.</summary>
internal sealed class Twin(Scenario scenario, Random streams)
{
    /// <summary>The windows at the start of a long run that do not count, since the filter is still spinning up.</summary>
    public const int BurnIn = 100;

    private readonly Truth truth = new(scenario, scenario.Start, new Random(streams.Next()));
    private readonly Random random = new(streams.Next());
    private StateEstimate estimate = scenario.Start;
    private int cycle;

    /// <summary>Does the work of some runs, several at once. A simulator gets the members of all of them in each call.</summary>
    public static void RunEach(Scenario scenario, int runs, Action<int> work)
    {
        if (scenario.Model.Dynamics is IBatchFunction)
        {
            Lockstep.For(runs, work);
        }
        else
        {
            Workers.For(runs, parallel: true, 0, (_, run) => work(run));
        }
    }

    /// <summary>Forecasts the next window and reads it. Of the problem, only the noise floor counts.</summary>
    public TwinWindow Advance(DesignProblem problem, double[] precisions)
    {
        SolveContext.ThrowIfAbandoned();
        cycle++;
        var before = estimate;
        var forecast = OfTheFilter(() => (scenario with { Start = before }).Forecast(random));
        var held = new SensorDesign { Status = DesignStatus.Feasible, Precisions = precisions, Ratio = 1 };
        var plan = new WindowPlan(cycle, forecast, problem, held, precisions, held.Ratio);
        var outcome = new Assimilation(plan, truth.Advance(plan), precisions);
        estimate = OfTheFilter(() => outcome.Analyze(scenario.Filter, random));
        return new TwinWindow(before, forecast, truth.ErrorOf(estimate.Mean));
    }

    /// <summary>A filter that has lost track may leave the model's range. In the first window that is the input's fault.</summary>
    private T OfTheFilter<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException fault) when (cycle > 1)
        {
            throw new BreakdownException(fault.Message);
        }
    }
}
