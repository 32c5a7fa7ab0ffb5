namespace Acuity.Design;

/// <summary>One window of a <see cref="TwinExperiment"/>.</summary>
/// <param name="Cycle">The window's number, from 1.</param>
/// <param name="Status">The verdict on the window's design problem.</param>
/// <param name="Ratio">The posterior over the bound, at the precisions that were used.</param>
/// <param name="Cost">The cost of those precisions.</param>
/// <param name="Sensors">The number of sensors read.</param>
/// <param name="Spread">The root of the mean posterior variance: the error that the design promised.</param>
/// <param name="Error">The root of the mean squared error of the estimate.</param>
/// <param name="EqualPrecisionCost">The least cost of meeting the bound with one precision for all sensors; null where none does.</param>
public sealed record CycleReport(
    int Cycle, DesignStatus Status, double Ratio, double Cost, int Sensors, double Spread, double Error, double? EqualPrecisionCost)
{
    /// <summary>Whether the window's bound was met.</summary>
    public bool MeetsBound => Status is DesignStatus.Optimal or DesignStatus.Feasible;
}

/// <summary>Drives a loop with readings of a simulated truth, so that its promises can be compared with its errors.</summary>
public static class TwinExperiment
{
    /// <summary>The windows, each run as it is asked for. They end early if the loop stops.</summary>
    /// <param name="loop">The loop. The truth is drawn from its present estimate.</param>
    /// <param name="cycles">The number of windows.</param>
    /// <param name="random">Draws the truth and the noise. Seed it differently from the filter.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public static IEnumerable<CycleReport> Run(SensingLoop loop, int cycles, Random random, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(loop);
        ArgumentNullException.ThrowIfNull(random);
        return Windows();

        IEnumerable<CycleReport> Windows()
        {
            var truth = loop.Estimate;
            var dynamics = loop.Scenario.Model.Dynamics;
            for (var cycle = 0; cycle < cycles && !loop.IsStopped; cycle++)
            {
                var plan = loop.Plan(cancellation);
                var course = (loop.Scenario with { Start = truth, Steps = plan.Forecast.Prior.Steps }).Simulate(1, random);
                var certain = Matrix<double>.Build.Dense(dynamics.StateSize, 1);
                truth = new StateEstimate(course.States.Column(0), certain) { Step = plan.Forecast.Step };

                var readings = Read(plan, course, random);
                var mean = loop.IsStopped ? plan.Forecast.StateMean : loop.Assimilate(readings).Mean;
                var error = (mean.SubVector(mean.Count - dynamics.StateSize, dynamics.StateSize) - truth.Mean).Wrapped(dynamics.Angles);
                yield return Report(plan, error);
            }
        }
    }

    private static double[] Read(WindowPlan plan, Ensemble course, Random random)
    {
        var used = Selection.Of(plan.Precisions);
        var standard = Normals.Standard(plan.Precisions.Count, 1, random).PickRows(used.Sensors);
        var noise = Product.Of(ReadingNoise.Root(plan.Problem.NoiseFloor, used.Sensors, used.Precisions), standard);
        var readings = Lists.Of(plan.Precisions.Count, _ => double.NaN);
        foreach (var (k, sensor) in used.Sensors.Index())
        {
            readings[sensor] = course.Measurements[sensor, 0] + noise[k, 0];
        }

        return readings;
    }

    private static CycleReport Report(WindowPlan plan, Vector<double> error)
    {
        var ofAllStates = new DesignProblem(plan.Forecast.Prior, Bound.Variance(1)) { NoiseFloor = plan.Problem.NoiseFloor };
        var spread = Math.Sqrt(Posterior.TargetVariances(ofAllStates, plan.Precisions).TakeLast(error.Count).Average());
        var sensors = plan.Precisions.Count(precision => precision > 0);
        var equalCost = plan.Design.MeetsBound && plan.Design.Instruments.Count == 0 ? EqualPrecisionCost(plan) : null;
        return new CycleReport(
            plan.Cycle, plan.Design.Status, plan.Ratio, plan.Cost, sensors, spread, error.L2Norm() / Math.Sqrt(error.Count), equalCost);
    }

    private static double? EqualPrecisionCost(WindowPlan plan)
    {
        // The search is on the logarithm of the precision, to this resolution and down to this far below the design's highest.
        const double Resolution = 1e-5;
        const double Lowest = -60;
        var problem = plan.Problem;
        var highest = plan.Precisions.Max();
        if (plan.Cost == 0)
        {
            return 0;
        }

        // The design's highest precision on every sensor, held to the caps, is sure to meet the bound.
        var whitened = WhitenedProblem.Of(problem.Scaled(plan.Design.Scale ?? 1));
        double[] Equal(double t) => Lists.Of(
            plan.Precisions.Count, sensor =>
                Math.Clamp(highest * Math.Exp(t), problem.InstalledPrecision(sensor), problem.MaxPrecision(sensor)));
        var equal = Threshold.Find(Equal, precisions => whitened.Estimate(Selection.Of(precisions)) - 1, Resolution, Lowest, 1);
        return equal is null ? null : problem.CostOf(equal);
    }
}
