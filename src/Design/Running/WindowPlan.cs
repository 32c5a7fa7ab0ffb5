using Microsoft.Extensions.Logging;

namespace Acuity.Design;

/// <summary>What to do in a window for which no design meets the bound.</summary>
public enum InfeasiblePolicy
{
    /// <summary>Design for a bound 5% above the tightest within reach.</summary>
    Relax,

    /// <summary>Take no readings but those of installed sensors, and carry the forecast on.</summary>
    Skip,

    /// <summary>End the loop.</summary>
    Stop,
}

/// <summary>Settings of a <see cref="SensingLoop"/>.</summary>
public sealed record LoopOptions
{
    /// <summary>Seeds the filter. Each window draws from this and its own number, so a loop can be saved and resumed. Default: 0.</summary>
    public int Seed { get; init; }

    /// <summary>What to do where the bound cannot be met. Default: <see cref="InfeasiblePolicy.Relax"/>.</summary>
    public InfeasiblePolicy Policy { get; init; }

    /// <summary>Told of too few members, infeasible windows, ignored readings, and innovations that stay high. Default: none.</summary>
    public ILogger? Logger { get; init; }
}

/// <summary>The window that a problem is to be posed for.</summary>
/// <param name="Cycle">Its number, from 1.</param>
/// <param name="Forecast">The filter's forecast, whose prior the problem must have.</param>
public sealed record WindowContext(int Cycle, Forecast Forecast);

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
    /// <summary>Where <see cref="Design"/> misses the bound: the relaxed or held design that is read instead.</summary>
    public SensorDesign? Fallback { get; internal init; }

    /// <summary>
    /// Under a budget or a count: the multiple of the given bound that is met, to which <see cref="Ratio"/> refers. It may be far above 1.
    /// </summary>
    public double? Scale => Design.MeetsBound ? Design.Scale : null;

    /// <summary>The cost of the precisions, or the price of their instruments.</summary>
    public double Cost => (Fallback ?? Design) is { Instruments.Count: > 0 } purchase ? purchase.Cost : Problem.CostOf(Precisions);
}
