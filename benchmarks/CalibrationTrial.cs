using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>Whether calibrated designs hold, and intervals cover: where the truth is known, and on later rows of real readings.</summary>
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

    /// <summary>Each station is to be known to half the typical standard deviation, with sensors of a tenth of it at best.</summary>
    public static void OnLaterRows(IEnumerable<string> files)
    {
        Clock.Head("Readings", "Rows", "Bound", "Later error over the bound: plain", "Calibrated", "Cost over plain", "Drift warned of");
        foreach (var file in files)
        {
            var all = TableFile.Read(file, TableKind.Readings).Values;
            var split = 2 * all.RowCount / 3;
            var rows = all.SubMatrix(0, split, 0, all.ColumnCount);
            var prior = Prior.FromReadings(rows);
            var typical = Posterior.Variances(prior, new double[prior.SensorCount]).Average();
            foreach (var bound in new[] { Bound.Variance(typical / 4), Bound.MeanVariance(typical / 4) })
            {
                var problem = new DesignProblem(prior, bound) { MaxPrecisions = [100 / typical] };
                var validator = Validator.ForReadings(rows);
                var plain = Designer.Design(problem);
                var calibration = validator.Calibrate(problem, posed => Designer.Design(posed));
                var later = all.SubMatrix(split, all.RowCount - split, 0, all.ColumnCount);
                Clock.Row(
                    Path.GetFileName(Path.GetDirectoryName(file))!,
                    $"{split} + {later.RowCount}",
                    bound.Kind == BoundKind.Variance ? "each" : "mean",
                    $"{LaterRatio(problem, plain, later):F2}",
                    calibration.Succeeded ? $"{LaterRatio(problem, calibration.Design, later):F2}" : "refused",
                    calibration.Succeeded ? $"{calibration.Design.Cost / plain.Cost:F2}" : "",
                    Drifts(problem, validator, calibration) ? "yes" : "no");
            }
        }
    }

    /// <summary>Whether the verdict would say that the history drifts.</summary>
    private static bool Drifts(DesignProblem problem, Validator validator, Calibration calibration)
    {
        using var context = SolveContext.Cancellable(CancellationToken.None);
        var decision = new Decision(calibration.Design) { Validation = calibration.Validation };
        var time = DesignValidator.Of(new(problem, context) { Samples = validator }).ThroughTime(decision);
        return new PeriodText(problem, decision with { ThroughTime = time }).HasDrift;
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static double LaterRatio(DesignProblem problem, SensorDesign design, Matrix<double> later)
    {
        var read = Selection.Of(design.Precisions);
        var offsets = Dense.Of(later).Transpose().AddToColumns(-1, problem.Prior.StateMeans!.ToArray());
        var errors = new TrainedFilter(problem, problem.Prior, read, asMatrix: false).Test(offsets, offsets.PickRows(read.Sensors));
        return new ErrorRatio(problem, problem.Prior).Ratio(errors);
    }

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
