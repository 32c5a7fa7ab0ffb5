namespace Acuity.Design;

/// <summary>
/// Checks a standing network on fresh twin runs of the user's filter, which had no part in choosing it. A design that misses the bound
/// there is chosen again for a tighter bound, and is checked on new runs.
/// </summary>
internal abstract class TwinRunValidator(ValidationRequest request, Scenario? filtered) : DesignValidator(request)
{
    // A design aims at this ratio at most, which leaves room for the scatter of the runs. A later one leaves room for two such margins.
    protected const double HighestAim = 0.94;
    private const double LowestAim = 0.8;

    private const int MostAttempts = 5;

    // A design passes if its long-run ratio is at most 1 with this chance, or with a higher one that calibration asks for.
    private const double LeastConfidence = 0.95;

    // One attempt changes the bound by a factor within these, since a filter that has lost track gives no measure of what is missing.
    private const double MostTightening = 0.7;
    private const double MostLoosening = 1.25;

    // Where tuned precisions first lose track, they are evened out, and the bound is tightened by no more than this factor.
    private const double TighteningBesideEvening = 0.88;

    // Tuned precisions that pass below this share of their aim are sized once more.
    private const double Wasteful = 0.92;

    // An error that changes by this factor from the first half of the runs to the second has not reached a steady state.
    private const double Unsteady = 1.5;

    // The runs of the design that is handed out, and whether the filter lost track in those or in the runs of another design.
    private MeasuredRatio? reported;
    private bool hasLostTrack;

    /// <summary>What the runs showed of each attempt so far, in their order.</summary>
    protected List<MeasuredRatio> Runs { get; } = [];

    protected double Confidence => Math.Max(LeastConfidence, Request.Calibrates ? Request.Options.Confidence : 0);

    /// <summary>The problem on which designs are chosen.</summary>
    protected virtual DesignProblem Choosing => Problem;

    private string Remedy => Overconfidence.Advice(filtered!.Filter);

    public override Tightened? Tighten(IReadOnlyList<Attempt> attempts)
    {
        var last = attempts[^1];
        if (Problem.SeeksAccuracy || Runs.Count < attempts.Count || attempts.Count == MostAttempts || Context.IsStopped)
        {
            return null;
        }

        var measured = Runs[^1];
        var aim = Math.Clamp(1 - (2 * measured.Margin(Confidence) / measured.Ratio), LowestAim, HighestAim);
        var isTuned = last.Design is { Backend: HeldDesigner.TwinRuns, Cost: > 0 };
        var isWasteful = isTuned && attempts.Count == 1 && !measured.HasLostTrack && measured.Ratio <= Wasteful * aim;
        if (Passing(attempts) is not null && !isWasteful)
        {
            return null;
        }

        var isEvened = isTuned && measured.HasLostTrack;
        var least = isEvened && attempts.Count == 1 ? TighteningBesideEvening : MostTightening;
        var next = last.Tightening * last.Design.Ratio * Math.Clamp(aim / measured.Ratio, least, MostLoosening);
        var shape = isEvened ? new TwinTuning(Choosing, new(filtered!)).Evened(last.Design.Precisions) : last.Design.Precisions;
        return new Tightened(Choosing.Scaled(next) with { WarmStart = shape }, next);
    }

    public override string? Advice(Decision decision)
    {
        var onTwinRuns = $"with a chance of {Chance}, if the model is right{(hasLostTrack ? " and the filter keeps track" : "")}";
        var ratio = decision.Validation?.Ratio;
        return (decision.Calibration, ratio) switch
        {
            ({ PromisedScale: not null }, _) => $"With your filter, expect {PromisedError} or better, {onTwinRuns}.",
            ({ Succeeded: true }, _) => $"It holds for your filter in the long run {onTwinRuns}.",
            ({ Succeeded: false }, _) => "Nothing can be promised of your own filter.",
            (_, null) when reported is not null => "Your own filter broke down in a twin run.",
            (_, > Negligible) => Invariant($"Your own filter has {ratio:G3} times the variance, so calibrate before you buy."),
            _ => null,
        };
    }

    public override IEnumerable<string?> Warnings(Decision decision)
    {
        if (reported is null)
        {
            yield return "The design is exact for a Kalman filter, which the model's own filter only approximates. `validate` runs that "
                + "filter, and `calibrate` covers its error.";
        }
        else if (hasLostTrack)
        {
            var which = reported.HasLostTrack ? "this design" : "another design that was tried, though not with this one";
            yield return $"In a long twin run the error was far above its usual size, as where a filter loses track. "
                + $"That was with {which}. No run can rule out that it happens again. {Remedy}";
        }
        else if (reported.Drift is > Unsteady or < 1 / Unsteady)
        {
            yield return Invariant($"The error had not settled: in the second half of the twin runs it was {reported.Drift:G2} times ")
                + Invariant($"that in the first. The mean holds for {reported.Length:N0} windows, ")
                + "and may not hold for more, or for fewer.";
        }
    }

    protected override IEnumerable<HeldOutHistory?> Histories() => [];

    /// <summary>The runs on which the attempt with some index is checked.</summary>
    protected TwinRunModel FreshRuns(int index) => new(filtered!, TwinPurpose.Checking, Context.Seed, index);

    /// <summary>An attempt's error on the next fresh runs. They count only once they are added to <see cref="Runs"/>.</summary>
    protected MeasuredRatio OnFreshRuns(SensorDesign design)
    {
        Context.Progress?.Report("checking on fresh twin runs");
        return new TwinScenario(Problem.Scaled(design.Scale ?? 1), FreshRuns(Runs.Count)).Measure(design.Precisions);
    }

    protected Attempt Recorded(Attempt attempt, MeasuredRatio measured)
    {
        Runs.Add(measured);
        return attempt.With(measured.ToValidation()) with { Promise = measured.Ratio + measured.Margin(Confidence) };
    }

    /// <summary>Notes the attempt that is handed out, and the runs that a user is to be told of.</summary>
    protected void Report(Attempt attempt, IReadOnlyList<Attempt> attempts, IEnumerable<MeasuredRatio> runs)
    {
        reported = Runs[attempts.Index().First(each => ReferenceEquals(each.Item, attempt)).Index];
        hasLostTrack = runs.Any(measured => measured.HasLostTrack);
    }

    /// <summary>Why the last design is not handed out, or not promised.</summary>
    protected string Missed()
    {
        var last = Runs[^1];
        var finding = double.IsInfinity(last.Ratio)
            ? "the filter broke down"
            : Invariant($"the true error was {last.Ratio:G3} times the bound, with a standard error of {last.StandardError:G2}");
        var advice = Wording.Sentences(TwinRun.FirstBreakdown(filtered!), "The filter may lose track late.", Remedy);
        return $"No design held on fresh, long twin runs: with the last one, {finding}. {advice}";
    }
}

/// <summary>For a model whose error only twin runs can tell. No design is handed out before it has passed on fresh ones.</summary>
internal sealed class TwinDesignValidator(ValidationRequest request, TwinRunModel model) : TwinRunValidator(request, model.Filtered)
{
    // A warm start would be taken as the shape and only sized, while a user's is no more than a hint.
    protected override DesignProblem Choosing =>
        field ??= new TwinRunModel(model.Filtered, TwinPurpose.Choosing, Context.Seed, 0).Measuring(Problem) with { WarmStart = null };

    public override Tightened First() => Problem.SeeksAccuracy ? new(Choosing, 1) : new(Choosing.Scaled(HighestAim), HighestAim);

    public override Attempt Measure(Attempt attempt)
    {
        var design = attempt.Design;
        var measured = OnFreshRuns(design);

        // Under a budget or a count, the scale is the one that other runs of the same length are likely to stay within.
        var scale = (design.Scale ?? 1) * (measured.Ratio + (2 * measured.Margin(Confidence)));
        if (Problem.SeeksAccuracy && scale is > 0 and < double.PositiveInfinity)
        {
            design = design with { Scale = scale };
            measured = OnFreshRuns(design);
        }

        // The final check repeats this one, and must find it done if the time is up by then.
        var fresh = FreshRuns(Runs.Count).Measuring(Problem);
        DesignCheck.Ratio(fresh.Scaled(design.Scale ?? 1), design.Precisions);
        return Recorded(attempt with { Decision = attempt.Decision.With(design) with { CheckedPrior = fresh.Prior } }, measured);
    }

    public override Decision Conclude(IReadOnlyList<Attempt> attempts)
    {
        if (Runs.Count == 0)
        {
            return attempts[0].Decision;
        }

        var backend = attempts[0].Design.Backend;
        return CutShort(attempts) ?? new(DesignCheck.NoDesign(Choosing, DesignStatus.Failed, Missed()) with { Backend = backend });
    }

    /// <summary>The last design that has passed, if any.</summary>
    public override Decision? CutShort(IReadOnlyList<Attempt> attempts)
    {
        if (Passing(attempts) is not { } passing)
        {
            return null;
        }

        Report(passing, attempts, Runs);
        var ratio = passing.Decision.Validation!.Ratio!.Value;
        var design = passing.Design with { Ratio = ratio, ScaleByCount = [], Backend = HeldDesigner.TwinRuns };
        var passed = new Attempt(1, passing.Decision.With(design));
        return Request.Calibrates ? Calibrated(passed, passed, succeeded: true, "", design.Scale) : passed.Decision;
    }
}
