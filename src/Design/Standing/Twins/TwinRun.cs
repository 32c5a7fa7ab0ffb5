namespace Acuity.Design;

/// <summary>Runs the user's filter against a simulated truth, with a fixed precision for each device.</summary>
internal sealed class TwinRun(DesignProblem problem, TwinRunModel model, double[] precisions)
{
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
                summaries[run] = summarize(Windows(run).Skip(Twin.BurnIn));
            }
            catch (BreakdownException breakdown)
            {
                causes[run] = breakdown.Message;
            }
        }

        Twin.RunEach(Scenario, summaries.Length, Summarize);
        var cause = Array.Find(causes, each => each is not null);
        SolveContext.Cached<Breakdowns>(Scenario).First ??= cause;
        return cause is null ? summaries : null;
    }

    private IEnumerable<TwinWindow> Windows(int run)
    {
        var streams = Seeds.Derive(model.Seed, ((long)model.Purpose << 48) + ((model.Series + 1L) << 16) + run);
        var twin = new Twin(Scenario, streams);
        for (var cycle = 1; cycle <= Twin.BurnIn + Length; cycle++)
        {
            yield return twin.Advance(problem, Precisions);
        }
    }

    private sealed class Breakdowns
    {
        public string? First { get; set; }
    }
}
