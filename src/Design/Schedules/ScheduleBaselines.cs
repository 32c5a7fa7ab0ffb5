namespace Acuity.Design;

/// <summary>The precisions that simpler plans than a schedule would have, for a report to compare. They may miss the bound.</summary>
internal sealed class ScheduleBaselines(DesignProblem problem)
{
    // A baseline's cost is shown to three or four digits.
    private const double Tolerance = 1e-4;

    // Choices with no foresight settle into a cycle of their own within about so many steps.
    private const int StepsToSettle = 50;

    private readonly Timetable timetable = Timetable.Of(problem)!;

    /// <summary>The cheapest one precision for each device, at which it is read whenever it can be. Null if none meet the bound.</summary>
    public double[]? Always()
    {
        var posed = (ScheduleProblem)Posterior.Pose(problem);
        var open = posed.Open().ToLookup(posed.IsFree);
        var inPlace = posed.WithAtCaps(open[true]);
        int[][] devices = [.. open[false].SelectMany(sensors => sensors).GroupBy(posed.DeviceOf, (_, sensors) => sensors.ToArray())];
        if (devices.Length == 0 || posed.Meets(inPlace, [.. posed.AllLosses]))
        {
            return inPlace;
        }

        var energies = Lists.Of(problem.Layout.DeviceCount, problem.EnergyOf);
        var subproblem = new ScheduleSubproblem(posed, devices, inPlace, posed.AllLosses, energies, double.PositiveInfinity);
        return new ScheduleSolver(subproblem, Tolerance, null).Cheapest() is { } goal ? subproblem.Totals(goal.Best) : null;
    }

    /// <summary>Each step designed by itself, on what the earlier ones leave. One that cannot meet the bound comes near.</summary>
    public double[] Myopic(Func<DesignProblem, SensorDesign> design)
    {
        var schedule = timetable.Schedule;
        TimeVaryingSystem[] systems = [.. problem.Scenarios.Select(prior => ((ScheduleModel)ErrorModel.Own(prior)!).System)];
        var covariances = Array.ConvertAll(systems, system => Product.Outer(system.StartRoot));
        var laps = schedule.IsPeriodic ? 2 + (StepsToSettle / schedule.Steps) : 1;
        List<double> precisions = [];
        for (var taken = 0; taken < laps * schedule.Steps; taken++)
        {
            var step = schedule.StepAfter(taken);
            if (step == 0)
            {
                precisions.Clear();
            }

            var forecasts = Lists.Of(systems.Length, k => Forecast(systems[k].Steps[step], covariances[k]));
            var alone = Alone(step, forecasts, precisions);
            var read = step + 1 < schedule.From ? alone.Installed : Choose(alone, design);
            double WithTheFloor(int channel) => 1 / ((alone.NoiseFloor?.Variance(channel) ?? 0) + (1 / read[channel]));
            covariances = Array.ConvertAll(forecasts, prior => Dense.Of(Posterior.Covariance(prior, Lists.Of(read.Count, WithTheFloor))));
            precisions.AddRange(read);
        }

        return [.. precisions];
    }

    private static JointPrior Forecast(LinearSystem system, Dense covariance)
    {
        var root = CovarianceRoot.Of(system.Forecast(covariance).ToMatrix(), "schedule");
        return new JointPrior(root.ToMatrix(), Product.Of(system.Sensors.T, root).ToMatrix());
    }

    private static IReadOnlyList<double> Choose(DesignProblem alone, Func<DesignProblem, SensorDesign> design)
    {
        SolveContext.Current?.ThrowIfStopped();
        var found = design(alone);
        return (found.MeetsBound ? found : Relaxation.Of(alone, design) ?? found).Precisions;
    }

    /// <summary>The problem of one step in the user's units, with the energy that the precisions before it have left.</summary>
    private DesignProblem Alone(int step, JointPrior[] forecasts, List<double> before)
    {
        JointPrior InUnits(JointPrior forecast, JointPrior sizes) => forecast.WithFactors(
            Dense.Of(forecast.StateFactor).Clone().ScaleRows([.. sizes.StateFactor.Column(0)]).ToMatrix(), forecast.MeasurementFactor);
        double Cap(int sensor)
        {
            var device = problem.Layout.DeviceOf(sensor);
            if (double.IsInfinity(problem.EnergyOf(device)) || problem.DeviceCost(sensor) == 0)
            {
                return problem.MaxPrecision(sensor);
            }

            var earlier = problem.Layout.Devices.SensorsOf(device).Where(other => other < before.Count);
            var spent = problem.Layout.Firsts([.. earlier]).Sum(other => problem.DeviceCostAt(other, before[other]));
            var affordable = Math.Max(0, problem.EnergyOf(device) - spent) / problem.DeviceCost(sensor);
            return Math.Min(problem.MaxPrecision(sensor), problem.InstalledPrecision(sensor) + affordable);
        }

        JointPrior[] priors = [.. forecasts.Zip(problem.Scenarios, InUnits)];
        return timetable.ProblemAt(step, priors[0]) with { OtherScenarios = priors[1..], MaxPrecisions = timetable.At(step, Cap) };
    }
}
