namespace Acuity.Design;

/// <summary>An error that differs from step to step, and is bounded at each: that of a schedule, or of mixed rates.</summary>
internal abstract record StepwiseModel : FilterModel
{
    // One step of the square-root filter has this fixed work, in seconds, and takes about so many products of matrices.
    private const double Overhead = 2e-6;
    private const double ProductsPerStep = 40;

    // A cycle takes two passes, and a Riccati equation that is worth so many steps.
    private const int StepsForACycle = 20;

    public override ErrorTerms Terms => base.Terms with { Solver = ScheduleOptimizer.Name };

    public override InputException? Refusal(Ability ability) => ability == Ability.BackEnds
        ? new(Place, $"is solved by {ScheduleOptimizer.Name}, which uses no back end and makes no SDP")
        : null;

    public override void Check(DesignProblem problem)
    {
        base.Check(problem);
        var prior = problem.Prior;
        var cases = problem.Scenarios.Count * (1 + (problem.Failures * problem.Layout.DeviceCount));
        TimeVaryingSystem.CheckSize(StateCount(problem), prior.DeviceCount, StepCount(problem), cases, Place);
    }

    public override PosedProblem Pose(DesignProblem problem)
    {
        problem.Check();
        return new ScheduleProblem(problem, ScenariosOf(problem));
    }

    /// <summary>The effect of each change that a search may make is a pass of its own.</summary>
    public override double Work(DesignProblem problem, int sensors) =>
        (1 + (problem.OnOff is null ? problem.Layout.DeviceCount : problem.Layout.Ties.Count)) * WorkToCheck(problem, sensors);

    public override double WorkToCheck(DesignProblem problem, int sensors)
    {
        var steps = StepCount(problem);
        return WorkOfAPass(StateCount(problem), Schedule?.IsPeriodic == false ? steps : (2 * steps) + StepsForACycle);
    }

    public override Optimum Cheapest(PosedProblem posed, double[] installed, IReadOnlyList<int> losses, BackendCalls calls) =>
        new ScheduleOptimizer((ScheduleProblem)posed, calls).Cheapest(losses);

    public override SensorDesign MostAccurate(DesignProblem problem, BackendCalls calls, Func<DesignProblem, SensorDesign> cheapest) =>
        new ScheduleOptimizer((ScheduleProblem)Pose(problem), calls).MostAccurate(problem, cheapest);

    public override Schedule ScheduleOf(DesignProblem problem) => Schedule ?? new Schedule((int)StepCount(problem)) { IsPeriodic = true };

    /// <summary>What a refusal names.</summary>
    protected abstract string Place { get; }

    protected static double WorkOfAPass(double states, long steps) => steps * (Overhead + (ProductsPerStep * Math.Pow(states, 3) / Speed));

    /// <summary>The channels that have a noise floor at any step.</summary>
    protected static int[] FlooredChannels(DesignProblem problem)
    {
        var prior = problem.Prior;
        var sensors = Lists.Where(problem.NoiseFloor is null ? 0 : prior.SensorCount, sensor => problem.NoiseFloor!.Variance(sensor) > 0);
        return [.. sensors.Select(sensor => sensor % prior.DeviceCount).Distinct().Order()];
    }

    /// <summary>The number of steps of the schedule, or of the cycle.</summary>
    protected abstract long StepCount(DesignProblem problem);

    private static int StateCount(DesignProblem problem) => problem.Prior.StateCount + FlooredChannels(problem).Length;
}
