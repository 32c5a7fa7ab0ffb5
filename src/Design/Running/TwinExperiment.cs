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
    /// <summary>Whether the window's bound was met or, under a budget or a count, its <see cref="Scale"/> times that bound.</summary>
    public bool MeetsBound => Status is DesignStatus.Optimal or DesignStatus.Feasible;

    /// <inheritdoc cref="WindowPlan.Scale"/>
    public double? Scale { get; internal init; }

    /// <summary>The true error's squared Mahalanobis length under the filter's covariance, over the number of states.</summary>
    public double Nees => States?.Nees ?? double.NaN;

    internal StateErrors? States { get; init; }

    internal bool IsCutShort { get; init; }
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
            var truth = new Truth(loop.Scenario, loop.Estimate, random);

            // Known inputs move the truth and the estimate alike, so they are left at 0.
            var inputs = new double[LinearMatrices.InputsOf(loop.Scenario.Model).Count * loop.Scenario.Steps];
            for (var cycle = 0; cycle < cycles && !loop.IsStopped; cycle++)
            {
                var plan = loop.Pending ?? loop.PlanWithInputs(inputs, cancellation);
                var readings = truth.Advance(plan);
                var (mean, _, prior) = plan.Forecast;
                var estimate = loop.IsStopped ? new StateEstimate(mean, prior.StateFactor) : loop.Assimilate(readings);
                var isCompared = plan.Design.MeetsBound && plan.Design.Instruments.Count == 0 && !loop.HoldsADesign;
                var errors = StateErrors.Of(truth.ErrorOf(estimate.Mean), estimate);
                yield return Report(plan, errors, isCompared ? EqualPrecisionCost(plan) : null);
            }
        }
    }

    private static CycleReport Report(WindowPlan plan, StateErrors states, double? equalCost)
    {
        var count = states.Errors.Length;
        var ofAllStates = new DesignProblem(plan.Forecast.Prior, Bound.Variance(1)) { NoiseFloor = plan.Problem.NoiseFloor };
        var spread = Math.Sqrt(Posterior.TargetVariances(ofAllStates, plan.Precisions).TakeLast(count).Average());
        var sensors = plan.Problem.InUse(plan.Precisions).Length;
        var error = Vectors.Norm(states.Errors) / Math.Sqrt(count);
        return new CycleReport(plan.Cycle, plan.Design.Status, plan.Ratio, plan.Cost, sensors, spread, error, equalCost)
        {
            Scale = plan.Scale,
            States = states,
            IsCutShort = (plan.Fallback ?? plan.Design).IsCutShort,
        };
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
        var posed = Posterior.Pose(problem.Scaled(plan.Design.Scale ?? 1));
        double Allowed(double wanted, int sensor) => Math.Clamp(wanted, problem.InstalledPrecision(sensor), problem.MaxPrecision(sensor));
        double[] Equal(double t) => Lists.Of(plan.Precisions.Count, sensor => Allowed(highest * Math.Exp(t), sensor));
        var equal = RootSearch.Find(Equal, precisions => posed.Estimate(Selection.Of(precisions)) - 1, Resolution, Lowest, 1);
        return equal is null ? null : problem.CostOf(equal);
    }
}
