namespace Acuity.Design;

/// <summary>
/// A linear standing network whose devices are read at different rates. Its filter settles into a cycle as long as their least common
/// multiple, and the bound holds at each step of that. The prior still has one sensor for each channel.
/// </summary>
internal sealed record MixedRatesModel(SteadyStateModel AtOneRate) : StepwiseModel, IValidatorSource
{
    public override Scenario? RunningFilter => AtOneRate.Filtered;

    public override ErrorTerms Terms => base.Terms with
    {
        Setting = Provenance.Standing,
        Proven = "by the periodic Riccati equation: the worst step's posterior",
        Meaning = "That is at the worst step of the cycle into which a Kalman filter settles, if each sensor is read at its rate",
        Uncalibrated = "These errors are at the worst step of a Kalman filter's steady cycle, and are not calibrated.",
    };

    protected override string Place => ScheduleChecks.Every;

    public override InputException? Refusal(Ability ability) => AtOneRate.Refusal(ability) ?? base.Refusal(ability);

    public override void Check(DesignProblem problem)
    {
        AtOneRate.Check(problem);
        var steps = StepCount(problem);
        Require.That(steps <= Limits.Steps, Place, $"makes a cycle of over {Limits.Steps:N0} steps, the rates' least common multiple");
        base.Check(problem);
    }

    public DesignValidator Validator(ValidationRequest request) =>
        SteadyStateModel.HasExactFilters(request.Problem) ? new KalmanValidator(request) : new ScheduleValidator(request);

    /// <summary>The least common multiple of the rates, or just some number past the limit.</summary>
    protected override long StepCount(DesignProblem problem)
    {
        static long Joined(long cycle, int rate) => MathNet.Numerics.Euclid.LeastCommonMultiple(cycle, Math.Max(1, rate));
        return problem.Every.Aggregate(1L, (cycle, rate) => cycle > Limits.Steps ? cycle : Joined(cycle, rate));
    }

    protected override FilterScenario Scenario(DesignProblem problem, JointPrior prior)
    {
        var linear = LinearScenario.Of(problem, prior, AtOneRate);
        var schedule = ScheduleOf(problem);
        var system = new TimeVaryingSystem(Lists.Of(schedule.Steps, _ => linear.System), new Dense(linear.System.StateCount, 1), schedule);
        int SensorOf(int reading)
        {
            var (step, sensor) = Math.DivRem(reading, prior.SensorCount);
            return problem.IsDueAt(sensor, step + 1) ? sensor : -1;
        }

        return new ScheduleScenario(system, linear.Targets, Lists.Of(system.ReadingCount, SensorOf), linear.Variances);
    }
}
