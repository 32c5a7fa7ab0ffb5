namespace Acuity.Abstractions;

/// <summary>The steps over which readings are planned. The bound holds after the analysis of each, from some step on.</summary>
/// <param name="steps">The number of steps.</param>
public sealed class Schedule(int steps)
{
    /// <summary>The number of steps.</summary>
    public int Steps { get; } = Require.Between(steps, 1, Limits.Steps, "schedule.steps");

    /// <summary>The first step under the bound, counted from 1 and in each cycle. Default: 1.</summary>
    public int From { get; init => field = Require.Between(value, 1, Steps, "schedule.from"); } = 1;

    /// <summary>Whether the steps repeat for ever, so that the bound is on the filter's steady cycle. Default: false.</summary>
    public bool IsPeriodic { get; init; }

    /// <summary>The steps under the bound, each counted from 0.</summary>
    internal IEnumerable<int> BoundedSteps => Enumerable.Range(From - 1, Steps - From + 1);

    /// <summary>The step of the schedule, from 0, that a filter takes after so many others.</summary>
    internal int StepAfter(int taken)
    {
        Require.That(IsPeriodic || taken < Steps, "schedule", $"ends at step {Steps}, and does not repeat");
        return taken % Steps;
    }
}
