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
        var (truth, dynamics) = (loop.Estimate, loop.Scenario.Model.Dynamics);
        for (var cycle = 0; cycle < cycles && !loop.IsStopped; cycle++)
        {
            var plan = loop.Plan(cancellation);
            var course = loop.Scenario.Simulate(truth, 1, random);
            truth =
                new StateEstimate(course.States.Column(0), Matrix<double>.Build.Dense(dynamics.StateSize, 1)) { Step = plan.Forecast.Step };
            var noise = Gaussian.Standard(plan.Precisions.Count, 1, random);
            double[] readings = [.. plan.Precisions.Select((precision, i) =>
                precision > 0 ? course.Measurements[i, 0] + (noise[i, 0] / Math.Sqrt(precision)) : double.NaN)];
            var mean = loop.IsStopped ? plan.Forecast.StateMean : loop.Assimilate(readings).Mean;
            var error = (mean.SubVector(mean.Count - dynamics.StateSize, dynamics.StateSize) - truth.Mean).Wrapped(dynamics.Angles);
            yield return new CycleReport(
                plan.Cycle,
                plan.Design.Status,
                plan.Ratio,
                plan.Cost,
                plan.Precisions.Count(precision => precision > 0),
                Math.Sqrt(Posterior.Variances(plan.Forecast.Prior, plan.Precisions).TakeLast(dynamics.StateSize).Average()),
                error.L2Norm() / Math.Sqrt(error.Count),
                plan.Design.MeetsBound ? EqualPrecisionCost(plan) : null);
        }
    }

    private static double? EqualPrecisionCost(WindowPlan plan)
    {
        var (problem, highest) = (plan.Problem, plan.Precisions.Max());
        if (highest == 0)
        {
            return 0;
        }

        // The design's highest precision on every sensor, held to the caps, is sure to meet the bound.
        var whitened = WhitenedProblem.Of(problem);
        var equal = Threshold.Find<double[]>(
            t => [.. plan.Precisions.Select((_, sensor) => Math.Min(problem.MaxPrecision(sensor), highest * Math.Exp(t)))],
            precisions => whitened.Estimate(Selection.Of(precisions)) - 1,
            resolution: 1e-5,
            lowest: -60,
            highest: 1);
        return equal is null ? null : problem.CostOf(equal);
    }
}
