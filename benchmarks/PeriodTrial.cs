using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>How often a drift is announced where there is none, and how often a bad season is found where there is one.</summary>
internal static class PeriodTrial
{
    private const int Stations = 40;
    private const int FirstSeed = 3000;
    private const double Limit = 0.3;

    // In a bad season, which is a tenth of the rows, each station has this much variance that no other shares. Its whole is about 1.
    private const double OwnVariance = 0.2;
    private const int SeasonsInAHistory = 10;

    public static void Run(int seeds)
    {
        Clock.Head("Rows", "Bound on", "No drift: announced", "A bad season: announced", "Named as the worst period");
        foreach (var (count, memory) in new[] { (90, 0.0), (365, 0.0), (730, 0.7), (730, 0.9) })
        {
            foreach (var bound in new[] { Bound.Variance(Limit), Bound.MeanVariance(Limit) })
            {
                var trials = Lists.Of(seeds, seed => Try(FirstSeed + seed, count, memory, bound));
                Clock.Row(
                    $"{count}{(memory > 0 ? $", memory {memory}" : "")}",
                    bound.Kind == BoundKind.Variance ? "each" : "mean",
                    $"{trials.Count(trial => trial.IsFalseAlarm)} of {seeds}",
                    $"{trials.Count(trial => trial.IsFound)}",
                    $"{trials.Count(trial => trial.IsNamed)}");
            }
        }
    }

    private static (bool IsFalseAlarm, bool IsFound, bool IsNamed) Try(int seed, int count, double memory, Bound bound)
    {
        var rows = new World(Stations, seed).Rows(count, memory);
        var random = new Random(seed);
        var length = count / SeasonsInAHistory;
        var first = random.Next(count - length);
        var (_, isFalseAlarm) = Test(rows, bound);
        var (worst, isFound) = Test(World.WithBadSeason(rows, first, length, OwnVariance, random), bound);
        return (isFalseAlarm, isFound, worst.FirstRow < first + length && worst.LastRow >= first);
    }

    private static (Period Worst, bool HasDrift) Test(Matrix<double> rows, Bound bound)
    {
        var problem = new DesignProblem(Prior.FromReadings(rows), bound) { MaxPrecisions = [World.Cap] };
        var decision = new Planner().Answer(problem).Decision;
        using var context = SolveContext.Cancellable(CancellationToken.None);
        var time = DesignValidator.Of(new(problem, context) { Samples = Validator.ForReadings(rows) }).ThroughTime(decision)!;
        return (time.Worst!, new PeriodText(problem, decision with { ThroughTime = time }).HasDrift);
    }
}
