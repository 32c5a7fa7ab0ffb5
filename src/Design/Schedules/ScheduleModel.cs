namespace Acuity.Design;

/// <summary>A Kalman filter's error at each step of a schedule. The prior has a sensor for each reading, and only gives sizes.</summary>
/// <param name="Filtered">The model, its first estimate and its own filter.</param>
/// <param name="System">The model, or its linearisation along the forecast, with each state in a unit of its own size.</param>
internal sealed record ScheduleModel(Scenario Filtered, TimeVaryingSystem System) : StepwiseModel, IValidatorSource
{
    // Readings are ranked one by one where that takes no longer than about so many seconds.
    private const double MostTimeToRank = 5;

    public override Schedule Schedule => System.Schedule;

    public override Scenario RunningFilter => Filtered;

    public override ErrorTerms Terms => base.Terms with
    {
        Setting = Provenance.Scheduled,
        Proven = IsLinear ? "by the Kalman recursion: the worst step's posterior" : "of the linearised model: the worst step's posterior",
        Meaning = $"That is at {Scope}{(IsLinear ? "" : ", for the model as linearised along its forecast")}",
        Uncalibrated = "These errors are a Kalman filter's at the worst step, and are not calibrated.",
    };

    public override IEnumerable<double[]> Fingerprint =>
    [
        [Schedule.From, Schedule.IsPeriodic ? 1 : 0],
        LinearMatrices.Of(Filtered.Model)?.Transition.ToColumnMajorArray() ?? Filtered.Start.Mean.ToArray(),
        Filtered.Model.Dynamics.ProcessNoise(Filtered.Start.Step)?.ToColumnMajorArray() ?? [],
    ];

    protected override string Place => "schedule";

    private bool IsLinear => LinearMatrices.Of(Filtered.Model) is not null;

    private string Scope
    {
        get
        {
            var steps = Schedule.From == Schedule.Steps
                ? Invariant($"step {Schedule.Steps}")
                : Invariant($"the worst of steps {Schedule.From} to {Schedule.Steps}");
            return Schedule.IsPeriodic ? $"{steps}, once the filter has settled into the cycle" : steps;
        }
    }

    public override InputException? Refusal(Ability ability) => ability switch
    {
        Ability.OneUpdate => new("schedule", "is about a filter that runs on, and has no meaning for one update by itself"),
        Ability.Pruning => new("schedule", "cannot be pruned. For the fewest readings give onOff, and for few devices `count`"),
        Ability.Ranking when System.ReadingCount * WorkOfAPass(System.StateCount, Schedule.Steps) > MostTimeToRank =>
            new("schedule", Invariant($"each of {System.ReadingCount:N0} readings would need a run of the filter")),
        Ability.Substitutes => new("schedule", "a schedule would have to be planned afresh without each"),
        _ => base.Refusal(ability),
    };

    public override void Check(DesignProblem problem)
    {
        bool IsAlike(Schedule? other) => other?.From == Schedule.From && other.IsPeriodic == Schedule.IsPeriodic;
        Require.That(problem.Scenarios.All(prior => IsAlike(prior.Source.Schedule)), "scenarios", $"must all have the same schedule");
        Require.That(
            problem.NoiseFloor?.Covariance is null,
            NoiseFloor.Place,
            $"is a covariance, but a schedule takes only errors that are independent. Make a shared error a state of the model");
        base.Check(problem);
    }

    public DesignValidator Validator(ValidationRequest request)
    {
        var models = request.Problem.Scenarios.Select(prior => (ScheduleModel)Own(prior)!);
        var isExact = models.All(model => model.IsLinear && KalmanFilter.IsEquivalent(model.Filtered.Filter));
        return isExact ? new KalmanValidator(request) : new ScheduleValidator(request);
    }

    protected override long StepCount(DesignProblem problem) => Schedule.Steps;

    protected override FilterScenario Scenario(DesignProblem problem, JointPrior prior)
    {
        if (Schedule.IsPeriodic)
        {
            LinearSystems.RefuseConstants(System.Steps[0], this, prior, "schedule.periodic");
        }

        var floored = FlooredChannels(problem);
        var system = floored.Length == 0 ? System : WithFloor(problem.NoiseFloor!, floored);
        var targets = FilterTargets.Of(problem, [.. prior.StateFactor.Column(0)], floored.Length);
        return new ScheduleScenario(system, targets, Lists.Indices(prior.SensorCount), Dense.Of(prior.MeasurementFactor).SquaredRowNorms());
    }

    private TimeVaryingSystem WithFloor(NoiseFloor floor, int[] floored)
    {
        var steps = new LinearSystem[Schedule.Steps];
        double[] last = [];
        for (var step = 0; step < steps.Length; step++)
        {
            var variances = Lists.Of(System.Channels, channel => floor.Variance((step * System.Channels) + channel));
            var isAsBefore = variances.SequenceEqual(last) && ReferenceEquals(System.Steps[step], System.Steps[step - 1]);
            steps[step] = isAsBefore ? steps[step - 1] : System.Steps[step].WithFloor(LinearSystems.FloorRoot(variances, floored));
            last = variances;
        }

        return new TimeVaryingSystem(steps, System.StartRoot.Over(new Dense(floored.Length, System.StartRoot.Columns)), Schedule);
    }
}
