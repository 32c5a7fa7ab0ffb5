namespace Acuity.Pruning;

/// <summary>
/// Chooses step by step, with no foresight. It adds the reading that lowers Σ levelᵖ most for its price until the step meets the bound,
/// and drops what is then not needed. For the best accuracy, it fills each step within its share of the budget.
/// </summary>
internal sealed class MyopicChoice(OnOffProblem problem, double power)
{
    /// <summary>The values of p that are worth a try: a low one minds all targets, and a high one the worst.</summary>
    public static readonly double[] Powers = [1, 2, 4, 8, 16];

    // A reading that is free counts as this share of the dearest.
    private const double AlmostFree = 1e-12;

    private readonly double leastPrice = AlmostFree * Math.Max(problem.Prices.Max(), AlmostFree);

    /// <summary>Readings that obey the rules, but may miss the bound.</summary>
    public bool[] Run(Dense[] start)
    {
        var schedule = PartialSchedule.Start(problem, start);
        for (var step = 0; step < problem.Schedule.Steps; step++)
        {
            SolveContext.ThrowIfAbandoned((double)problem.Prices.Length * start[0].Rows * start[0].Rows);
            var view = new Lookahead(problem, step, 1);
            var forecast = schedule.Forecast(view);
            schedule = step + 1 < problem.Schedule.From ? forecast : Fill(forecast, view);
        }

        return schedule.Switches();
    }

    private PartialSchedule Fill(PartialSchedule forecast, Lookahead view)
    {
        var schedule = forecast;
        while ((problem.Asked.SeeksAccuracy || !schedule.Meets(view)) && BestAddition(schedule, view) is { } device)
        {
            schedule = schedule.With(device, view);
        }

        var read = problem.Asked.SeeksAccuracy ? [] : schedule.ReadAt(view.Step);
        foreach (var device in read.Order().ToArray())
        {
            var without = read.Where(other => other != device).Aggregate(forecast, (fewer, other) => fewer.With(other, view));
            if (without.Meets(view))
            {
                schedule = without;
                read.Remove(device);
            }
        }

        return schedule;
    }

    /// <summary>If one reading is enough, it is the best of those that are.</summary>
    private int? BestAddition(PartialSchedule schedule, Lookahead view)
    {
        var allowed = schedule.Allowed(view.Step, problem.Budget * (view.Step + 1) / problem.Schedule.Steps);
        var offers = Lists.Where(allowed.Length, device => allowed[device]);
        if (offers.Length == 0)
        {
            return null;
        }

        var after = new Dense(view.LevelCount, problem.Devices);
        schedule.WriteLevelsAfterEach(view, allowed, after);
        var worst = schedule.Levels[..view.LevelsNow].Max();
        double Sum(ReadOnlySpan<double> levels) => levels[..view.LevelsNow].ToArray().Sum(level => Math.Pow(level / worst, power));
        var now = Sum(schedule.Levels);
        double Price(int device) => problem.HasPrices ? Math.Max(leastPrice, problem.Prices[(view.Step * problem.Devices) + device]) : 1;
        bool IsEnough(int device) => RankOne.SumAbove(PartialSchedule.Met, after.Column(device)[..view.LevelsNow]) == 0;
        double Worth(int device) => (now - Sum(after.Column(device))) / Price(device);
        return offers.MaxBy(device => (!problem.Asked.SeeksAccuracy && IsEnough(device), Worth(device)));
    }
}
