using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>Whether designs that were calibrated by resampling hold, and intervals cover, where the truth is known.</summary>
internal static class CalibrationTrial
{
    private const double Limit = 0.3;
    private const int FirstSeed = 1000;

    private static readonly Designer Designer = new(new InteriorPointBackend());

    public static void OnTheWorld(int seeds)
    {
        Clock.Head("40 stations", "Calibrated", "Truly hold", "Median cost over the truth's", "Interval covers", "Median seconds");
        foreach (var (count, memory) in new[] { (365, 0.0), (90, 0.0), (730, 0.7) })
        {
            var trials = Lists.Of(seeds, seed => Try(new World(40, FirstSeed + seed), count, memory));
            var calibrated = Array.FindAll(trials, trial => trial.Succeeded);
            Clock.Row(
                $"{count} rows{(memory > 0 ? $", memory {memory}" : "")}",
                $"{calibrated.Length} of {seeds}",
                $"{calibrated.Count(trial => trial.Holds)}",
                $"{Median(calibrated.Select(trial => trial.CostRatio)):F2}",
                $"{trials.Count(trial => trial.Covers)}",
                $"{Median(trials.Select(trial => trial.Seconds)):F2}");
        }

        Console.WriteLine($"\n300 stations × 3,000 rows: {Try(new World(300, FirstSeed), 3000, 0).Seconds:F1} s.");
    }

    public static void AtTheEdge(int histories)
    {
        Clock.Head("Installed", "Histories", "Truly hold");
        Clock.Row("One sensor", $"{histories}", $"{EdgeOfEnough.Holding(World.Cap, histories)}");
        Clock.Row("None", $"{histories}", $"{EdgeOfEnough.Holding(0, histories)}");
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static (bool Succeeded, bool Holds, double CostRatio, bool Covers, double Seconds) Try(World world, int count, double memory)
    {
        var rows = world.Rows(count, memory);
        var problem = new DesignProblem(Prior.FromReadings(rows), Bound.Variance(Limit)) { MaxPrecisions = [World.Cap] };
        var validator = Validator.ForReadings(rows);
        var started = Stopwatch.GetTimestamp();
        var calibration = validator.Calibrate(problem, posed => Designer.Design(posed));
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;

        var plain = Designer.Design(problem);
        var validation = validator.ValidateChoice(problem, plain, posed => Designer.Design(posed));
        var ratio = world.TrueVariances(problem.Prior, plain.Precisions).Max() / Limit;
        return (
            calibration.Succeeded,
            world.TrueVariances(problem.Prior, calibration.Design.Precisions).Max() <= Limit,
            calibration.Design.Cost / Designer.Design(problem with { Prior = world.Truth }).Cost,
            validation.Lower <= ratio && ratio <= validation.Upper,
            seconds);
    }
}
