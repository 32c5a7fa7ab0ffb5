namespace Acuity.Design;

/// <summary>
/// Validates a design for places with no history, of which resampled rows say nothing. It leaves each station out, and holds out rows of
/// their history. Calibration tightens the bound once, by the safety factor that those errors call for.
/// </summary>
internal sealed class LeaveOneOutValidator : DesignValidator
{
    private readonly FieldSource[] fields;

    public LeaveOneOutValidator(ValidationRequest request)
        : base(request)
    {
        Require.That(!request.HasCallersSamples, nameof(Validator), $"has no say for a field, where stations are left out");
        fields = [.. Problem.Scenarios.Select(prior => prior.Source).OfType<FieldSource>()];
    }

    private KernelCrossValidation[] Tests => field ??= Array.ConvertAll(fields, each => new KernelCrossValidation(each, Context));

    private string? Objection => fields.Min(each => each.Stations.Length > 0 ? each.Distinct().Scatter.Rows : 0) switch
    {
        _ when fields.Length < Problem.Scenarios.Count => "Some scenarios rest on a kernel and others do not, and no one test covers both.",
        0 => "The prior is a given kernel, so there are no readings to test the design on.",
        < KernelCrossValidation.LeastStations =>
            Invariant($"It takes {KernelCrossValidation.LeastStations} places with readings to leave one out."),
        _ => null,
    };

    public override Attempt Measure(Attempt attempt)
    {
        if (!Request.Validates || Objection is not null)
        {
            return attempt;
        }

        attempt = AgainstTheUsersBound(attempt);
        var onRows = fields.Max(each => OnHeldOutRows(each, attempt.Design));
        var safety = Math.Max(Math.Max(1, onRows), Tests.Max(test => test.SafetyFactor(Request.Options.Confidence)));
        return attempt with { Decision = attempt.Decision with { Validation = Validate(attempt.Design, onRows), SafetyFactor = safety } };
    }

    public override Tightened? Tighten(IReadOnlyList<Attempt> attempts) =>
        Request.Calibrates && !Problem.SeeksAccuracy && attempts is [{ Decision.SafetyFactor: { } safety } plain]
            && safety * plain.Design.Ratio > 1
            ? Scaled(1 / safety)
            : null;

    public override Decision Conclude(IReadOnlyList<Attempt> attempts)
    {
        var plain = attempts[0];
        if (plain.Decision.SafetyFactor is not { } safety)
        {
            return Untested(plain, plain.Design.MeetsBound ? Objection! : NoDesign);
        }

        var meaning = Invariant($"The safety factor is {safety:G3}: at about {Chance} of places like the stations, ")
            + "the real variance should stay within that multiple of the promised one. At the worst it can be several times more.";
        return attempts switch
        {
            _ when !Request.Calibrates => plain.Decision,
            _ when Problem.SeeksAccuracy => Calibrated(plain, plain, succeeded: true, meaning, safety * plain.Design.Scale),
            [_, { Design.MeetsBound: true } tighter] =>
                Calibrated(tighter, plain, succeeded: true, $"{meaning} The bound was tightened by it, {ExtraCost(tighter, plain)}.") with
                {
                    SafetyFactor = safety,
                },
            [_, { Design.Reason: var reason }] => Calibrated(
                plain, plain, succeeded: false, $"{meaning} No design was found for a bound that is so much tighter. {reason}".TrimEnd()),
            _ => Calibrated(plain, plain, succeeded: true, $"{meaning} The bound needed no tightening."),
        };
    }

    public override Decision? CutShort(IReadOnlyList<Attempt> attempts) => Untested(
        attempts[0] with { Decision = attempts[0].Decision with { SafetyFactor = null } },
        "The work was stopped early, before the test on the stations was done.");

    public override string? Advice(Decision decision)
    {
        var safety = Invariant($"a safety factor of {decision.SafetyFactor:G3}");

        // A survey has no future to compare with.
        var onAverage = FieldSource.OnAverage + (fields.Any(each => each.History is not null) ? Condition : "");
        var ratio = decision.Validation?.Ratio;
        return (decision.Calibration, ratio) switch
        {
            ({ PromisedScale: not null }, _) => $"With {safety}, expect {PromisedError} or better. That holds {onAverage}.",
            ({ Succeeded: true }, _) => $"That includes {safety}, and holds {onAverage}.",
            ({ Succeeded: false }, _) => "That is by the kernel only: nothing can be promised of the real error.",
            (_, > Negligible) =>
                Invariant($"That is by the kernel: stations that were left out suggest {ratio:G3} times as much variance, ")
                + "so calibrate before you buy.",
            (_, not null) => $"Stations that were left out bear that out, {onAverage}.",
            _ => Problem.Prior.Source.Caveat,
        };
    }

    public override string? Expectation(Decision decision) =>
        decision.Validation is null && Problem.Prior.Source.Stations.Length >= KernelCrossValidation.LeastStations
            ? "`validate` tests the kernel by leaving stations out, and `calibrate` adds a safety factor."
            : base.Expectation(decision);

    /// <summary>The stations' own rows may call for warnings too, such as that of a drift.</summary>
    public override IEnumerable<string?> Warnings(Decision decision)
    {
        var ofStations = fields.Select(each => each.History).OfType<JointPrior>().Select(prior => new DesignProblem(prior, Bound.Unstated));
        return [.. base.Warnings(decision), .. ofStations.SelectMany(each => Validator.ForRowsOf(each).Warnings(each, decision.Design))];
    }

    protected override IEnumerable<HeldOutHistory?> Histories() => base.Histories().Zip(
        Problem.Scenarios,
        (plain, prior) => prior.Source is FieldSource { History: not null } field ? new FieldHistory(Problem, prior, field) : plain);

    /// <summary>The design's own ratio, times the factor by which the stations' real variances exceeded the promised ones.</summary>
    private Validation Validate(SensorDesign design, double onRows)
    {
        var test = Tests.MaxBy(each => each.Mean)!;
        var ratio = design.Ratio * Math.Max(test.Mean, onRows);
        var how = fields[0].KernelUse!.IsFitted ? "a kernel that was fitted without it" : "the given kernel";
        var note = Invariant($"Each of {test.Stations:N0} stations was left out, and estimated from the others by {how}. ")
            + Invariant($"On average its real variance was {test.Mean:G3} times the promised one.");
        return new Validation
        {
            Ratio = ratio,
            Lower = design.Ratio * test.Mean / test.Margin,
            Upper = ratio * test.Margin,
            Samples = test.Stations,
            Note = onRows > 0 ? Invariant($"{note} At stations without a sensor it was {onRows:G3} times, on held-out rows.") : note,
        };
    }

    /// <summary>The real over the promised mean variance of the stations without a sensor, from those with one; else 0.</summary>
    private double OnHeldOutRows(FieldSource field, SensorDesign design)
    {
        var precisions = design.Precisions.Pick(field.Stations);
        var unread = Lists.Where(precisions.Length, station => precisions[station] == 0);
        if (field.History is not { } history || unread.Length == 0)
        {
            return 0;
        }

        var stations = new DesignProblem(history, Bound.MeanVariance(1)) { Targets = Targets.Of(unread) };
        var real = Validator.ForRowsOf(stations).Validate(stations, precisions, Context.Stop).Ratio ?? 0;
        var promised = Posterior.Ratio(stations, precisions);
        return promised > 0 ? real / promised : 0;
    }
}
