namespace Acuity.Design;

/// <summary>
/// Validates a history with times by its track record. Each forward test gives the factor by which the real error exceeded the claimed
/// one. The promise is a design's own claim, times a prediction limit for the next such factor.
/// </summary>
/// <remarks>
/// A calibration goes through three stages. Quick trials seek the tightening. One more may try a sensor at every station. The better of
/// the two ways is then chosen in full.
/// </remarks>
internal sealed class ForwardValidator(ValidationRequest request, SampleRows[] histories, ForwardPlan plan)
    : TighteningValidator(request, Resolution)
{
    // A sensor at every station is also tried beside a design that has passed, if that has one at more than this share of them.
    private const double CrowdedShare = 0.5;

    // The tightening is sought to within this ratio. A margin from so few tests is itself unsure by far more.
    private const double Resolution = 1.03;

    private readonly ForwardTests tests = new(request, plan);
    private Stage stage = Stage.Tightening;

    // The sensors of the design for the bound as it was given.
    private int plainSensors;

    // The mildest trial that passed, with what its tests found.
    private (Attempt Attempt, ForwardOutcome Outcome)? passed;

    private enum Stage
    {
        Tightening,
        TryingOwnSensors,
        FinalOnTheCovariance,
        FinalOnOwnSensors,
    }

    protected override int Samples => histories.Sum(rows => rows.Samples);

    protected override string DriftConsequence => "Forward tests cover only as much change as the history itself shows.";

    private ForwardText Text => new(plan, Chance, OwnSensors.Needed(Problem));

    private TighteningPath Path => field ??= new TighteningPath(Problem);

    /// <summary>The validator for histories that all have times, unless they are to be resampled. Otherwise null.</summary>
    public static DesignValidator? For(ValidationRequest request)
    {
        var horizon = request.Options.Horizon;
        var problem = request.Problem;
        if (!request.Validates || horizon == Horizon.None || !problem.Scenarios.All(prior => prior.Source is SampleSource))
        {
            return null;
        }

        SampleRows[] histories = [.. request.Samples.Draw(problem, request.Context).Rows.Where(rows => rows.Times is not null)];
        if (histories.Length < problem.Scenarios.Count)
        {
            return null;
        }

        var leastRows = new ErrorRatio(problem, problem.Prior).SamplesNeeded;
        var plan = horizon is null ? ForwardPlan.ByDefault(problem, histories, leastRows) : ForwardPlan.Of(problem, histories, horizon);
        var canBeJudged = problem.Scenarios.All(prior => new ErrorRatio(problem, prior).Objection(int.MaxValue) is null);
        return plan is not null && canBeJudged
            ? new ForwardValidator(request, histories, plan)
            : new ShortHistoryValidator(request, histories.Min(rows => rows.Samples), leastRows);
    }

    public override Attempt Measure(Attempt attempt)
    {
        attempt = AgainstTheUsersBound(attempt);
        switch (stage)
        {
            case Stage.Tightening:
                plainSensors = attempt.Tightening == 1 ? attempt.Design.UsedSensors.Count : plainSensors;
                var outcome = tests.OfTheChoice(Path, attempt.Tightening, attempt.Design);
                var measured = OnItsRecord(attempt, outcome);
                passed = measured.Promise <= 1 ? (measured, outcome) : passed;
                return measured;
            case Stage.FinalOnTheCovariance:
                return OnItsRecord(attempt, passed!.Value.Outcome);
            default:
                return OnOwnSensors(attempt);
        }
    }

    public override Tightened? Tighten(IReadOnlyList<Attempt> attempts)
    {
        var needsTightening = Request.Calibrates && !Problem.SeeksAccuracy && attempts[0].Promise > 1;
        if (!needsTightening || stage > Stage.TryingOwnSensors)
        {
            return null;
        }

        if (stage == Stage.TryingOwnSensors)
        {
            var isBetter = IsBetterThanWhatPassed(attempts[^1].Design, isPruned: attempts[0].Decision.Pruned is not null);
            return isBetter ? Begin(Stage.FinalOnOwnSensors, ForOwnSensors()) : FinalOnTheCovariance();
        }

        if (base.Tighten(attempts) is { } tighter)
        {
            return AsATrial(tighter);
        }

        var isSparse = passed?.Attempt.Design.UsedSensors.Count <= CrowdedShare * OwnSensors.Needed(Problem).Length;
        return !isSparse && ForOwnSensors() is { } own ? Begin(Stage.TryingOwnSensors, AsATrial(own)) : FinalOnTheCovariance();
    }

    public override Decision Conclude(IReadOnlyList<Attempt> attempts)
    {
        var plain = attempts[0];
        if (!Request.Calibrates || !plain.Design.MeetsBound)
        {
            return Request.Calibrates ? Untested(plain, NoDesign, Samples) : plain.Decision;
        }

        if (Problem.SeeksAccuracy)
        {
            return Promised(plain);
        }

        // The final choice can only miss if its search finds nothing, and the trial then stands.
        if (stage == Stage.FinalOnOwnSensors)
        {
            return WithOwnSensors(Passing(attempts)!, plain);
        }

        var passing = attempts[^1].Promise <= 1 && stage == Stage.FinalOnTheCovariance ? attempts[^1] : passed?.Attempt;
        return passing is null
            ? GivenUp(attempts, "Nor would it do to take each station from a sensor of its own.")
            : WithItsTightening(passing, plain);
    }

    /// <summary>A trial for another covariance comes with claims about that one, so it is not handed out.</summary>
    public override Decision? CutShort(IReadOnlyList<Attempt> attempts) =>
        base.CutShort(passed?.Attempt is { } trial && Path.Inflation(trial.Tightening) == 1 ? [attempts[0], trial] : [attempts[0]]);

    public override string? Advice(Decision decision) => decision switch
    {
        { Calibration.Succeeded: false } => NoPromise,
        { Validation.Ratio: not null } => Text.Advice(decision),
        _ => null,
    };

    public override IEnumerable<string?> Warnings(Decision decision) =>
        [.. base.Warnings(decision), Text.TooShort(plainSensors), Text.Unjudged(Problem)];

    protected override double TightestWithinReach() => Path.HasNoEnd ? 0 : base.TightestWithinReach();

    protected override Tightened At(double tightening) => new(Path.Apply(Problem, tightening), tightening);

    protected override IEnumerable<HeldOutHistory?> Histories() => Request.Calibrates
        ? histories.Zip(Problem.Scenarios, (rows, prior) => new ReplayedHistory(Problem with { Prior = prior, OtherScenarios = [] }, rows))
        : base.Histories();

    private static Attempt Adapted(Attempt attempt, IReadOnlyList<double> limits, double widening) =>
        attempt with { Decision = attempt.Decision.With(attempt.Design with { Adaptation = new Adaptation(limits, widening) }) };

    /// <summary>What was proven for another covariance says nothing of this one. The plain design's lower bounds still hold.</summary>
    private static Attempt Unproven(Attempt attempt, Attempt plain, string reason)
    {
        var lowerBound = plain.Decision.Pruned is null ? Math.Min(plain.Design.LowerBound, attempt.Design.Cost) : 0;
        var design = attempt.Design with { Status = DesignStatus.Feasible, LowerBound = lowerBound, Reason = reason };
        var decision = attempt.Decision.With(design);
        var pruned = decision.Pruned is { } found
            ? found with { LowerBound = plain.Decision.Pruned!.LowerBound, StopReason = "The forward tests call for these." }
            : null;
        return attempt with { Decision = decision with { Pruned = pruned } };
    }

    private Tightened? Begin(Stage next, Tightened? first)
    {
        stage = next;
        return first;
    }

    private Tightened AsATrial(Tightened tightened) => tightened with { Trial = tests.Quickly };

    /// <summary>A trial may have passed by the room that whole instruments leave. A better search would use that room up.</summary>
    private Tightened? FinalOnTheCovariance()
    {
        if (passed?.Attempt is not { } trial)
        {
            return null;
        }

        var loosest = trial.Design.Ratio / trial.Promise * (1 - Ratios.Undecided);
        return Begin(Stage.FinalOnTheCovariance, At(Math.Min(trial.Tightening, loosest)));
    }

    /// <summary>The error of such a design is its sensors' noise, and the bound is tightened for the scatter of that alone.</summary>
    private Tightened? ForOwnSensors()
    {
        double GapShare(SampleRows rows) => OwnSensors.Needed(Problem).Max(station => rows.GapShare([station], 0, rows.Samples));
        var fewestReadings = Math.Max(1, plan.Rows * (1 - histories.Max(GapShare)));
        var tightening = 1 / OwnSensors.NoiseAllowance(Problem, fewestReadings, Request.Options.Confidence);
        return OwnSensors.BestRatio(Problem) <= tightening ? new(OwnSensors.Problem(Problem).Scaled(tightening), tightening) : null;
    }

    /// <summary>Pruning is for few sensors, and any other question for a low cost.</summary>
    private bool IsBetterThanWhatPassed(SensorDesign own, bool isPruned)
    {
        var rival = passed?.Attempt.Design;
        var hasMore = isPruned && rival is not null && Problem.InUse(own.Precisions).Length > Problem.InUse(rival.Precisions).Length;
        return own.MeetsBound && !hasMore && !(own.Cost >= rival?.Cost);
    }

    private Attempt OnItsRecord(Attempt attempt, ForwardOutcome outcome)
    {
        var design = attempt.Design;
        var scale = design.Scale ?? 1;
        var results = Problem.SeeksAccuracy ? TrackRecord.Steadier(outcome.Results, design.Ratio * scale) : outcome.Results;
        var record = new TrackRecord(plan, results, design.Ratio, design.Scale, Request.Options.Confidence);
        var allowances = (Request.Calibrates, Problem.SeeksAccuracy) switch
        {
            (true, true) => record.PromisesByTheOthers(),
            (false, true) => Array.ConvertAll(outcome.Results, result => result.Claimed / scale),
            _ => attempt.Tightening < 1 ? record.BoundsByTheOthers() : null,
        };
        var measured = attempt.With(record.Validation(allowances, Samples, "each designed for anew")) with { Promise = record.Promise };
        return Request.Calibrates ? Adapted(measured, OwnSensors.LimitsFor(Problem, design.Precisions, scale), outcome.Widening) : measured;
    }

    /// <summary>The promise needs no record, and the tests only show one.</summary>
    private Attempt OnOwnSensors(Attempt attempt)
    {
        var precisions = attempt.Design.Precisions;
        double[] limits = [.. precisions.Select(precision => precision > 0 ? 0 : double.PositiveInfinity)];
        var outcome = tests.OfTheNetwork(precisions, limits);
        var results = Array.ConvertAll(outcome.Results, result => result with { Claimed = 1 });
        var record = new TrackRecord(plan, results, claim: 1, scale: null, Request.Options.Confidence);
        return Adapted(attempt.With(record.Validation(null, Samples, "with these sensors")), limits, outcome.Widening) with { Promise = 1 };
    }

    private Decision WithItsTightening(Attempt passing, Attempt plain)
    {
        var inflation = Path.Inflation(passing.Tightening);
        var ofTheBound = passing with { Tightening = Path.OfTheBound(passing.Tightening) };
        var reason = Invariant($"The sensors' noise leaves no room below the tightened bound, so the covariance was taken {inflation:G3} ")
            + "times as large too.";
        var final = inflation > 1 ? Unproven(ofTheBound, plain, reason) : passing;
        return Calibrated(final, plain, succeeded: true, HowItWasTightened(final, plain));
    }

    private Decision WithOwnSensors(Attempt own, Attempt plain)
    {
        var reason = passed is null
            ? "Only a sensor at every station will do: no design that rests on the covariance passed the forward tests."
            : "A sensor at every station costs less than the design that passed the forward tests.";
        var note = Invariant($"The sensors' noise alone is within {own.Tightening:G4} of the bound, {ExtraCost(own, plain)}.");
        return Calibrated(Unproven(own, plain, reason), plain, succeeded: true, note);
    }
}
