namespace Acuity.Design;

/// <summary>What a validator is asked. Without <see cref="Validates"/>, it measures only what its error model cannot do without.</summary>
internal sealed record ValidationRequest(DesignProblem Problem, SolveContext Context)
{
    public bool Validates { get; init; }

    /// <summary>Whether to tighten the bound too. It implies <see cref="Validates"/>.</summary>
    public bool Calibrates { get; init; }

    /// <summary>Whether a calibration also loosens a bound that the true error meets with room to spare, so that costs compare.</summary>
    public bool Loosens { get; init; }

    public CalibrationOptions Options { get; init; } = new();

    /// <summary>The rows or the models behind the priors.</summary>
    public Validator Samples { get; init; } = Validator.None;

    /// <summary>Whether the caller gave those, in place of the priors' own.</summary>
    public bool HasCallersSamples { get; init; }
}

/// <summary>An error model or a prior's source that brings a validator of its own.</summary>
internal interface IValidatorSource
{
    DesignValidator Validator(ValidationRequest request);
}

/// <summary>An error model on which a choice is only approximate, so that every choice needs an exact check.</summary>
internal interface IApproximation
{
    DesignValidator ExactCheck(DesignProblem problem, SolveContext context);
}

/// <summary>Measures the true error of a way of choosing for the <see cref="Calibrator"/>, and words what it finds.</summary>
internal abstract class DesignValidator(ValidationRequest request)
{
    /// <summary>A true error this near to the bound is as good as on it.</summary>
    public const double Negligible = 1.005;

    /// <summary>In an <see cref="Advice"/>: where the promised error goes, and where the condition on the future goes.</summary>
    public const string PromisedError = "{error}";
    public const string Condition = "{condition}";

    protected const string NoDesign = "There is no design to validate.";

    public SolveContext Context => request.Context;

    protected ValidationRequest Request => request;

    protected DesignProblem Problem => request.Problem;

    protected string Chance => Invariant($"{100 * request.Options.Confidence:0.#}%");

    /// <summary>What a drift in the rows means for the figures, as a sentence.</summary>
    protected virtual string DriftConsequence => Validator.UncoveredDrift;

    /// <summary>The one place that picks a validator: that of the error model, or of a scenario's source, or else the samples'.</summary>
    public static DesignValidator Of(ValidationRequest request)
    {
        object[] bringers = [ErrorModel.Of(request.Problem), .. request.Problem.Scenarios.Select(prior => prior.Source)];
        return bringers.OfType<IValidatorSource>().FirstOrDefault() is { } bringer
            ? WithoutAHorizon(request, bringer.Validator)
            : OfSamples(request);
    }

    /// <summary>Histories with times are tested forwards, and any other samples resampled or drawn afresh.</summary>
    public static DesignValidator OfSamples(ValidationRequest request) =>
        SolveContext.Regardless(() => ForwardValidator.For(request)) ?? WithoutAHorizon(request, asked => new SampleValidator(asked));

    /// <summary>What to choose for at first.</summary>
    public virtual Tightened? First() => Scaled(1);

    /// <summary>The attempt with its true error. Its design meets the bound that it was chosen for.</summary>
    public abstract Attempt Measure(Attempt attempt);

    /// <summary>What to choose for next, or null to end. The last attempt may have found no design.</summary>
    public virtual Tightened? Tighten(IReadOnlyList<Attempt> attempts) => null;

    /// <summary>The decision to hand out, with what can be promised of it.</summary>
    public abstract Decision Conclude(IReadOnlyList<Attempt> attempts);

    /// <summary>The same where the work was stopped, with no further work. Null if no design can be vouched for.</summary>
    public virtual Decision? CutShort(IReadOnlyList<Attempt> attempts) =>
        Untested(attempts[0], "The work was stopped early, before the validation was done.");

    /// <summary>Whether to buy, as a sentence of the verdict.</summary>
    public virtual string? Advice(Decision decision) => null;

    /// <summary>What to expect of the real error, as a note.</summary>
    public virtual string? Expectation(Decision decision) => decision.Validation switch
    {
        null when Problem.Prior.SampleCount is null => null,
        null => "Expected of the real error: somewhat more. `validate` tells how much, and `calibrate` covers it.",
        { Ratio: null } unmeasured => $"Not validated. {unmeasured.Note}",
        var found => Invariant($"Expected of the real error: {found.Ratio:G4} times {(decision.Design.Scale is null ? "the" : "that")} ")
            + Invariant($"bound (95% interval {found.Lower:G4} to {found.Upper:G4}). {found.Note}"),
    };

    /// <summary>What a user should know before trusting a decision that has a design.</summary>
    public virtual IEnumerable<string?> Warnings(Decision decision)
    {
        var scarcest = Problem.Scenarios.MinBy(prior => prior.SampleCount ?? int.MaxValue)!;
        var ofFewSamples = decision.Validation?.Ratio is null ? Validator.SmallSampleWarning(scarcest, decision.Design) : null;
        return [ofFewSamples, .. request.Samples.Warnings(Problem, decision.Design, DriftConsequence, default)];
    }

    /// <summary>A design's error in each period of the histories; null if there are none.</summary>
    public ErrorThroughTime? ThroughTime(Decision decision) =>
        new PeriodTest(Problem, [.. Histories()], decision.Design, Context).Run(decision.Validation);

    /// <summary>The history of each scenario, or null for one that has none.</summary>
    protected virtual IEnumerable<HeldOutHistory?> Histories()
    {
        var data = request.Samples.Draw(Problem, Context);
        HeldOutHistory? HistoryOf(ITestSet? set, JointPrior prior) =>
            set is SampleRows { IsHistory: true } rows ? new(Problem, prior, rows) : null;
        return data.TestSets.Zip(Problem.Scenarios, HistoryOf);
    }

    protected static Attempt? Passing(IReadOnlyList<Attempt> attempts) => attempts.LastOrDefault(attempt => attempt.Promise <= 1);

    protected Tightened Scaled(double tightening) => new(tightening == 1 ? Problem : Problem.Scaled(tightening), tightening);

    /// <summary>The attempt with the ratio of its design taken to the user's own bound.</summary>
    protected Attempt AgainstTheUsersBound(Attempt attempt)
    {
        var design = attempt.Design;
        var ratio = attempt.Tightening < 1 ? DesignCheck.Ratio(Problem, design.Precisions) : design.Ratio;
        return attempt with { Decision = attempt.Decision.With(design with { Ratio = ratio }) };
    }

    /// <summary>A validated attempt's decision with its calibration. The plain attempt is the one for the bound as it was given.</summary>
    protected Decision Calibrated(Attempt attempt, Attempt plain, bool succeeded, string note, double? promisedScale = null)
    {
        // By its own covariance, the design for a loosened bound meets only that multiple of the user's.
        var design = attempt.Tightening > 1 && request.Loosens ? attempt.Design with { Scale = attempt.Tightening } : attempt.Design;
        var extraCost = design.Cost - plain.Design.Cost;
        var calibration = new Calibration(design, attempt.Decision.Validation!, succeeded, attempt.Tightening, extraCost, note)
        {
            Confidence = request.Options.Confidence,
            PromisedScale = promisedScale,
        };
        return attempt.Decision.With(design) with { Calibration = calibration };
    }

    /// <summary>The plain decision, with the reason why its true error is not known.</summary>
    protected Decision Untested(Attempt plain, string why, int samples = 0)
    {
        var untested = plain.With(new Validation { Samples = samples, Note = why });
        if (request.Calibrates)
        {
            return Calibrated(untested, plain, succeeded: false, $"The bound was not calibrated. {why}");
        }

        return request.Validates && plain.Design.MeetsBound ? untested.Decision : plain.Decision;
    }

    /// <summary>What an attempt costs more than the plain one, as the end of a sentence.</summary>
    protected static string ExtraCost(Attempt attempt, Attempt plain)
    {
        var extra = attempt.Design.Cost - plain.Design.Cost;
        return extra > 0 ? Invariant($"at an extra cost of {extra:G4}") : "at no extra cost";
    }

    private static DesignValidator WithoutAHorizon(ValidationRequest request, Func<ValidationRequest, DesignValidator> create)
    {
        Require.That(
            !request.Validates || (request.Options.Horizon ?? Horizon.None) == Horizon.None,
            Horizon.Place,
            $"needs forward tests, and so a history with times in each scenario, and no places without one");
        return create(request);
    }
}
