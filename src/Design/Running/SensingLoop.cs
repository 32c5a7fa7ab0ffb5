namespace Acuity.Design;

/// <summary>What to do in a window for which no design meets the bound.</summary>
public enum InfeasiblePolicy
{
    /// <summary>Design for a bound 5% above the tightest within reach.</summary>
    Relax,

    /// <summary>Take no readings, and carry the forecast on.</summary>
    Skip,

    /// <summary>End the loop.</summary>
    Stop,
}

/// <summary>What to read in one window.</summary>
/// <param name="Cycle">The window's number, from 1.</param>
/// <param name="Forecast">The filter's forecast.</param>
/// <param name="Problem">The window's design problem.</param>
/// <param name="Design">The verdict on that problem. Where it does not meet the bound, the policy chose the precisions.</param>
/// <param name="Precisions">The precision at which to read each sensor, step by step; 0 for no reading.</param>
/// <param name="Ratio">The posterior over the bound at those precisions, evaluated directly.</param>
public sealed record WindowPlan(
    int Cycle, Forecast Forecast, DesignProblem Problem, SensorDesign Design, IReadOnlyList<double> Precisions, double Ratio)
{
    /// <summary>The cost of the precisions.</summary>
    public double Cost => Problem.CostOf(Precisions);
}

/// <summary>The run-time loop, a step at a time: <see cref="Plan"/>, read the sensors, <see cref="Assimilate"/>, and again.</summary>
/// <param name="scenario">The model, the first estimate and the filter.</param>
/// <param name="pose">Gives each window's prior its bound, costs and caps.</param>
/// <param name="designer">Designs each window.</param>
/// <param name="random">The filter's source of randomness.</param>
/// <param name="policy">What to do where the bound cannot be met.</param>
public sealed class SensingLoop(
    Scenario scenario,
    Func<JointPrior, DesignProblem> pose,
    IDesigner designer,
    Random random,
    InfeasiblePolicy policy = InfeasiblePolicy.Relax)
{
    private const double Relaxation = 1.05;

    private WindowPlan? pending;
    private int cycles;

    /// <summary>The estimate after the last window that was assimilated.</summary>
    public StateEstimate Estimate { get => field ?? scenario.Start; private set; }

    /// <summary>Whether a window missed its bound under <see cref="InfeasiblePolicy.Stop"/>.</summary>
    public bool IsStopped => policy == InfeasiblePolicy.Stop && pending is { Design.MeetsBound: false };

    internal Scenario Scenario => scenario;

    /// <summary>Forecasts the next window and designs for it. Until readings are assimilated, it returns the same plan.</summary>
    public WindowPlan Plan(CancellationToken cancellation = default)
    {
        if (pending is null)
        {
            var forecast = scenario.Filter.Forecast(scenario.Model, Estimate, scenario.Steps, random);
            var problem = pose(forecast.Prior);
            var design = designer.Design(problem, null, cancellation);
            var taken = design.MeetsBound || policy != InfeasiblePolicy.Relax ? design : Relax(problem, cancellation);
            var ratio = design.MeetsBound ? design.Ratio : Posterior.Ratio(problem, taken.Precisions);
            pending = new WindowPlan(++cycles, forecast, problem, design, taken.Precisions, ratio);
        }

        return pending;
    }

    /// <summary>Corrects the planned window's forecast.</summary>
    /// <param name="readings">One for each sensor, step by step. NaN is a reading that was not taken, or did not arrive.</param>
    /// <exception cref="InvalidOperationException">No window is planned, or the loop has stopped.</exception>
    public StateEstimate Assimilate(IReadOnlyList<double> readings)
    {
        if (pending is null || IsStopped)
        {
            throw new InvalidOperationException(
                IsStopped ? "The loop has stopped at an infeasible window." : "Call Plan before Assimilate.");
        }

        Require.Size(readings.Count, pending.Precisions.Count, "readings", "values");
        double[] arrived = [.. pending.Precisions.Select((precision, sensor) => double.IsNaN(readings[sensor]) ? 0 : precision)];
        Estimate = scenario.Filter.Analyze(pending.Forecast, readings, arrived, random);
        pending = null;
        return Estimate;
    }

    private SensorDesign Relax(DesignProblem problem, CancellationToken cancellation) =>
        designer.Design(problem.AtScale(problem.Bound.Scale * Relaxation * Math.Max(1, Posterior.BestRatio(problem))), null, cancellation);
}
