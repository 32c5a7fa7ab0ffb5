namespace Acuity.Design;

/// <summary>What some twin runs are for. Runs of different purposes never share their random numbers.</summary>
internal enum TwinPurpose
{
    /// <summary>Very short runs, along which the gradient for each sensor is worked out.</summary>
    Tuning,

    /// <summary>Short runs, on which designs are compared.</summary>
    Choosing,

    /// <summary>Long runs, on which a design is judged.</summary>
    Checking,
}

/// <summary>The true error of the user's filter, as a mean over some twin runs. Equal models make the same runs.</summary>
/// <param name="Filtered">The model, its first estimate, its filter, and the number of steps between two analyses.</param>
/// <param name="Purpose">What the runs are for.</param>
/// <param name="Seed">Seeds them.</param>
/// <param name="Series">Tells apart the sets of runs that have one purpose and one seed.</param>
internal sealed record TwinRunModel(Scenario Filtered, TwinPurpose Purpose = TwinPurpose.Checking, int Seed = 0, int Series = -1)
    : StandingModel, IValidatorSource
{
    // One set of twin runs is counted as so many Riccati equations. It takes several times longer still, and is allowed to.
    private const double RiccatiPerTwinRuns = 400;

    public override ErrorTerms Terms => base.Terms with
    {
        Meaning = "That is the true error as a mean over time, on fresh twin runs",
        Uncalibrated = "These errors are means over fresh twin runs, and are not calibrated.",
    };

    public override Scenario RunningFilter => Filtered;

    public override int Shortlist => 2;

    public override IEnumerable<double[]> Fingerprint => [[Filtered.Steps], []];

    /// <summary>What a standing network asks that twin runs cannot tell; null if there is nothing.</summary>
    public static InputException? Objection(DesignProblem problem, int? steps)
    {
        const string Exactly = "only for a linear model, by the Riccati equation";
        return problem switch
        {
            { OtherScenarios.Count: > 0 } => new("scenarios", $"a standing network can serve several {Exactly}. Twin runs follow one"),
            _ when problem.Every.Any(each => each > 1) =>
                new(ScheduleChecks.Every, $"a standing network takes mixed rates {Exactly}. Any model takes them in a schedule"),
            { Failures: > 0 } => new("failures", $"a standing network survives a loss {Exactly}. Each would need twin runs of its own"),
            { NoiseFloor.Covariance: not null } when steps > 1 =>
                new(NoiseFloor.Place, "is a covariance, which twin runs take only in windows of one step"),
            _ => null,
        };
    }

    public override InputException? Refusal(Ability ability) => ability switch
    {
        // A designer or a search by itself would grade its choice on the runs that made it.
        Ability.UnvalidatedChoice when Purpose == TwinPurpose.Choosing => null,
        Ability.UnvalidatedChoice or Ability.ExactError or Ability.Proofs => new(
            "standing",
            "on a model that is not linear is found by twin runs, with no SDP or back end. The Planner and the command 'design' make them"),
        Ability.Pruning => new(
            "standing",
            "on a model that is not linear cannot be pruned: each set would need a tuning of its own. Give instruments, or `count`"),
        Ability.Ranking or Ability.Substitutes => new("standing", "each change would need twin runs of its own"),
        _ => base.Refusal(ability),
    };

    public override void Check(DesignProblem problem)
    {
        base.Check(problem);
        if (Objection(problem, Filtered.Steps) is { } fault)
        {
            throw fault;
        }
    }

    public DesignValidator Validator(ValidationRequest request) => new TwinDesignValidator(request, this);

    public override SensorDesign Tune(DesignProblem problem, SolveContext context) => new TwinDesign(problem, this, context).Run();

    public override double Work(DesignProblem problem, int sensors) => RiccatiPerTwinRuns * base.Work(problem, sensors);

    /// <summary>A standing network with its error measured on these runs, even where its model is linear.</summary>
    public DesignProblem Measuring(DesignProblem problem) =>
        problem with { Prior = problem.Prior with { Source = new ErrorModelSource(this) } };

    protected override FilterScenario Scenario(DesignProblem problem, JointPrior prior) => new TwinScenario(problem, this);
}
