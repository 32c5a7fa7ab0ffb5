using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>
/// The true error over the bound at a schedule's worst step. The largest of many noisy figures is too high, so <paramref name="Ratio"/> is
/// cross-fitted: each half of the runs is judged at the step, and in the direction, that the other half finds worst.
/// </summary>
/// <param name="Step">The step, from 1, that is worst in all runs together.</param>
/// <param name="Ratio">The cross-fitted figure.</param>
/// <param name="Pooled">The figure of all runs at their own worst step, which errs high.</param>
/// <param name="StandardError">That of either.</param>
internal sealed record WorstStepError(int Step, double Ratio, double Pooled, double StandardError)
{
    public double Margin(double confidence) => StudentT.InvCDF(0, 1, ITestSet.BatchCount - 1, confidence) * StandardError;
}

/// <summary>Runs the user's own filter through a schedule many times, each against a simulated truth of its own.</summary>
internal sealed class ScheduleRuns(DesignProblem problem, Timetable timetable)
{
    // There are as many passes as make about so many steps of the filter, within these limits. They give a variance to 7% and to 2%.
    private const int UsualSteps = 100_000;
    private const int FewestPasses = 400;
    private const int MostPasses = 4000;

    // The errors of all passes are kept, so they may be no more numbers than this.
    private const double MostErrors = 5e7;

    // So many runs share each call of a simulator.
    private const int RunsAtOnce = 100;

    private const int Batches = ITestSet.BatchCount;

    private readonly Schedule schedule = timetable.Schedule;

    /// <summary>The number of passes through the schedule, in each scenario and after each loss.</summary>
    public int Passes => Math.Clamp(UsualSteps / schedule.Steps / Cases, FewestPasses, MostPasses) / Batches * Batches;

    /// <summary>Why the runs cannot be made, if they cannot.</summary>
    public string? Objection()
    {
        if (problem.Scenarios.Any(prior => ErrorModel.Own(prior)!.RunningFilter is null))
        {
            return "A scenario was given as matrices, so it has no filter to run.";
        }

        return (double)Passes * schedule.Steps * problem.Prior.StateCount * Cases > MostErrors
            ? "The schedule is too large for twin runs: its steps times its states, over all scenarios and losses, may be up to "
                + Invariant($"{MostErrors / FewestPasses:N0}.")
            : null;
    }

    private int[] Losses => [-1, .. Enumerable.Range(0, problem.Failures * problem.Layout.DeviceCount)];

    private int Cases => problem.Scenarios.Count * Losses.Length;

    /// <summary>Measures some precisions on the runs that a seed gives.</summary>
    /// <exception cref="BreakdownException">The filter broke down in a run.</exception>
    public WorstStepError Measure(IReadOnlyList<double> precisions, int seed)
    {
        var targets = FilterTargets.Of(problem, Lists.Of(problem.Prior.StateCount, _ => 1.0), 0);
        double[] Without(int lost) => Lists.Of(precisions.Count, i => problem.Layout.DeviceOf(i) == lost ? 0 : precisions[i]);
        List<StepErrors> steps =
        [
            .. from prior in problem.Scenarios
               from lost in Losses
               from step in Run(ErrorModel.Own(prior)!.RunningFilter! with { Steps = 1 }, Without(lost), seed)
               select step,
        ];

        var half = Passes / 2;
        var ofTheFirst = Worst(steps, targets, 0, half);
        var ofTheSecond = Worst(steps, targets, half, half);
        var ofAll = Worst(steps, targets, 0, Passes);
        double[] crossed = [.. ofTheSecond.ByBatch[..(Batches / 2)], .. ofTheFirst.ByBatch[(Batches / 2)..]];
        var scatter = Math.Max(crossed.StandardDeviation(), ofAll.ByBatch.StandardDeviation());
        var pooled = ofAll.ByBatch.Average();
        return new WorstStepError(ofAll.Step + 1, Math.Min(pooled, crossed.Average()), pooled, scatter / Math.Sqrt(Batches));
    }

    /// <summary>The step at which some of the passes are worst, and the ratio of every batch in that direction there.</summary>
    private (int Step, double[] ByBatch) Worst(List<StepErrors> steps, FilterTargets targets, int first, int count)
    {
        LimitedValues Limited(StepErrors step) => targets.Limited(Product.Outer(step.Errors.ColumnRange(first, count)));
        var worst = steps.MaxBy(step => Limited(step).Values.Max())!;
        var squares = Product.Of(Limited(worst).Worst().T, worst.Errors).SquaredColumnNorms();
        return (worst.Step, [.. squares.Chunk(Passes / Batches).Select(batch => batch.Average())]);
    }

    /// <summary>A cycle has one long run for each batch, which first settles. Any other schedule has a run for each pass.</summary>
    private IEnumerable<StepErrors> Run(Scenario scenario, double[] precisions, int seed)
    {
        var errors = Lists.Of(schedule.Steps, _ => new Dense(problem.Prior.StateCount, Passes));
        var byStep = Lists.Of(schedule.Steps, step => timetable.At(step, precisions));
        var posed = Lists.Of(schedule.Steps, step => timetable.ProblemAt(step, problem.Prior));
        var laps = schedule.IsPeriodic ? Passes / Batches : 1;
        var settling = schedule.IsPeriodic ? (int)Math.Ceiling((double)Twin.BurnIn / schedule.Steps) : 0;
        void Follow(int run)
        {
            var twin = new Twin(scenario, Seeds.Derive(seed, run));
            for (var lap = -settling; lap < laps; lap++)
            {
                for (var step = 0; step < schedule.Steps; step++)
                {
                    var error = twin.Advance(posed[step], byStep[step]).Error;
                    error.CopyTo(errors[step].Column((run * laps) + Math.Max(0, lap)));
                }
            }
        }

        foreach (var runs in Enumerable.Range(0, Passes / laps).Chunk(RunsAtOnce))
        {
            Twin.RunEach(scenario, runs.Length, index => Follow(runs[index]));
        }

        return schedule.BoundedSteps.Select(step => new StepErrors(step, errors[step]));
    }

    /// <summary>The true errors of the states at a step, one column a pass.</summary>
    private sealed record StepErrors(int Step, Dense Errors);
}
