using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>Forward tests beside resampling, on the synthetic world with a date for each row: what holds, its cost, and its time.</summary>
internal static class ForwardTrial
{
    private const double Limit = 0.3;
    private const int FirstSeed = 1000;

    // A search and a large design take far longer than the others, so each gets one in so many of the seeds.
    private const int SeedsPerSearch = 5;
    private const int SeedsPerLargeDesign = 20;

    private static readonly Instrument[] Shop = [new("basic", 0.4, 700), new("good", 0.2, 1300)];

    public static void Run(int seeds)
    {
        Clock.Head(
            "Question",
            "Rows",
            "Promised",
            "Held over the horizon",
            "Hold in truth",
            "Resampled: held",
            "In truth",
            "Cost over resampling's",
            "Time over resampling's");
        static DesignProblem Precisions(DesignProblem problem) => problem with { MaxPrecisions = [World.Cap] };
        Row("Precisions", 365, 0, seeds, Precisions);
        Row("Precisions", 730, 0.7, seeds, Precisions);
        Row("Precisions", 2920, 0, seeds, Precisions);
        Row("Pruning", 730, 0, seeds / SeedsPerSearch, Precisions, PruningMethod.Search);
        Row("A purchase", 730, 0, seeds / SeedsPerSearch, problem => problem with { Instruments = Shop });
        Row("A count of 12", 730, 0, seeds / SeedsPerSearch, problem => Precisions(problem) with { Count = 12 });
        Row("Precisions, 300 stations", 2920, 0, seeds / SeedsPerLargeDesign, Precisions, stations: 300);
    }

    private static void Row(
        string question,
        int rows,
        double memory,
        int seeds,
        Func<DesignProblem, DesignProblem> ask,
        PruningMethod prune = default,
        int stations = 40)
    {
        var trials = Lists.Of(Math.Max(1, seeds), seed => Try(new World(stations, FirstSeed + seed), rows, memory, ask, prune));
        var both = Array.FindAll(trials, trial => trial.Forward.IsPromised && trial.Resampled.IsPromised);
        Clock.Row(
            question,
            $"{rows:N0}{(memory > 0 ? $", each {memory} of the last" : "")}",
            $"{trials.Count(trial => trial.Forward.IsPromised)} of {trials.Length}",
            $"{trials.Count(trial => trial.Forward.Held)}",
            $"{trials.Count(trial => trial.Forward.HoldsInTruth)}",
            $"{trials.Count(trial => trial.Resampled.Held)}",
            $"{trials.Count(trial => trial.Resampled.HoldsInTruth)}",
            $"{Clock.Median(both.Select(trial => trial.Forward.Price / trial.Resampled.Price)):F2}",
            $"{Clock.Median(trials.Select(trial => trial.Forward.Seconds / trial.Resampled.Seconds)):F2}");
    }

    private static (Result Forward, Result Resampled) Try(
        World world, int count, double memory, Func<DesignProblem, DesignProblem> ask, PruningMethod prune)
    {
        var horizon = Math.Min(365, count / 8);
        var rows = world.Rows(count + horizon, memory);
        var future = rows.SubMatrix(count, horizon, 0, rows.ColumnCount);
        var prior = Prior.FromHistory(rows.SubMatrix(0, count, 0, rows.ColumnCount), World.Days(count));
        var problem = ask(new DesignProblem(prior, Bound.Variance(Limit)));
        Result Calibrated(Horizon? ahead)
        {
            var started = Stopwatch.GetTimestamp();
            var answer = new Planner().Answer(problem, new PlanOptions { Calibrate = true, Prune = prune, Horizon = ahead });
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            var promise = Limit * (answer.Calibration!.PromisedScale ?? 1);
            var held = answer.Succeeded && World.MeanSquaredErrors(problem, answer.Design, future, new Random(count)).Max() <= promise;
            var holds = answer.Succeeded && world.TrueVariances(prior, answer.Design.Precisions).Max() <= promise;

            // A count has one price, so its cost is the standard deviation that it promises.
            return new Result(answer.Succeeded, held, holds, problem.Count is null ? answer.Design.Cost : Math.Sqrt(promise), seconds);
        }

        return (Calibrated(null), Calibrated(Horizon.None));
    }

    private sealed record Result(bool IsPromised, bool Held, bool HoldsInTruth, double Price, double Seconds);
}
