namespace Acuity.Design;

/// <summary>One window of a twin run: the estimate that it began with, the forecast, and the true error after its readings.</summary>
internal sealed record TwinWindow(StateEstimate Before, Forecast Forecast, double[] Error);

/// <summary>Runs the user's filter against a simulated truth, with a fixed precision for each device.</summary>
internal sealed class TwinRun(DesignProblem problem, TwinRunModel model, double[] precisions)
{
    /// <summary>The windows at the start of a run that do not count, since the filter is still spinning up.</summary>
    public const int BurnIn = 100;

    // A model of so many states or more gets the fewest runs. A smaller one is cheaper, and its error more erratic, so it gets more.
    private const int FewestRuns = 8;
    private const int MostRuns = 32;
    private const int StatesForFewestRuns = 24;
    private const int TuningRunsPerRun = 4;

    public Scenario Scenario => model.Filtered;

    public NoiseFloor? NoiseFloor => problem.NoiseFloor;

    public double[] DevicePrecisions => precisions;

    /// <summary>The number of runs.</summary>
    public int Count
    {
        get
        {
            var count = Math.Clamp(FewestRuns * StatesForFewestRuns / problem.Prior.StateCount, FewestRuns, MostRuns);
            return model.Purpose == TwinPurpose.Tuning ? count / TuningRunsPerRun : count;
        }
    }

    /// <summary>The number of windows that count in each.</summary>
    public int Length => model.Purpose switch
    {
        TwinPurpose.Tuning => 150,
        TwinPurpose.Choosing => 300,
        _ => 2000,
    };

    /// <summary>The precision of each sensor of a window.</summary>
    public double[] Precisions => field ??= Lists.Of(precisions.Length * Scenario.Steps, sensor => precisions[sensor % precisions.Length]);

    /// <summary>What first made a scenario's filter break down in this request's runs, as a sentence; null if nothing has.</summary>
    public static string? FirstBreakdown(Scenario scenario) => SolveContext.Cached<Breakdowns>(scenario).First is { } cause
        ? $"A run first broke down at {cause.TrimEnd('.')}."
        : null;

    /// <summary>Makes something of each run, several at once. Null if the filter broke down in any.</summary>
    public T[]? Each<T>(Func<IEnumerable<TwinWindow>, T> summarize)
    {
        var summaries = new T[Count];
        var causes = new string?[Count];
        void Summarize(int run)
        {
            try
            {
                summaries[run] = summarize(Windows(run).Skip(BurnIn));
            }
            catch (BreakdownException breakdown)
            {
                causes[run] = breakdown.Message;
            }
        }

        if (Scenario.Model.Dynamics is IBatchFunction)
        {
            Lockstep.For(summaries.Length, Summarize);
        }
        else
        {
            Workers.For(summaries.Length, parallel: true, 0, (_, run) => Summarize(run));
        }

        var cause = Array.Find(causes, each => each is not null);
        SolveContext.Cached<Breakdowns>(Scenario).First ??= cause;
        return cause is null ? summaries : null;
    }

    /// <summary>A filter that has lost track may leave the model's range. In the first window that is the input's fault.</summary>
    private static T OfTheFilter<T>(int cycle, Func<T> step)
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

    private IEnumerable<TwinWindow> Windows(int run)
    {
        var streams = Seeds.Derive(model.Seed, ((long)model.Purpose << 48) + ((model.Series + 1L) << 16) + run);
        var truth = new Truth(Scenario, Scenario.Start, new Random(streams.Next()));
        var random = new Random(streams.Next());
        var held = new SensorDesign { Status = DesignStatus.Feasible, Precisions = Precisions, Ratio = 1 };
        var estimate = Scenario.Start;
        for (var cycle = 1; cycle <= BurnIn + Length; cycle++)
        {
            SolveContext.ThrowIfAbandoned();
            var before = estimate;
            var forecast = OfTheFilter(cycle, () => (Scenario with { Start = before }).Forecast(random));
            var plan = new WindowPlan(cycle, forecast, problem, held, Precisions, held.Ratio);
            var outcome = new Assimilation(plan, truth.Advance(plan), Precisions);
            estimate = OfTheFilter(cycle, () => outcome.Analyze(Scenario.Filter, random));
            yield return new TwinWindow(before, forecast, truth.ErrorOf(estimate.Mean));
        }
    }

    private sealed class BreakdownException(string cause) : Exception(cause);

    private sealed class Breakdowns
    {
        public string? First { get; set; }
    }
}
