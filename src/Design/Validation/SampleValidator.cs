namespace Acuity.Design;

/// <summary>
/// Validates on the samples behind the priors: by resampling and cross-validation for rows, and on fresh members for a model. It seeks the
/// mildest tightening at which the true error meets the user's bound with the wanted confidence.
/// </summary>
internal sealed class SampleValidator(ValidationRequest request) : DesignValidator(request)
{
    // The estimate of the rows that are needed is rough, so at least this many times as many are advised.
    private const double LeastGrowth = 1.5;

    // The search ends at a promise this near below 1, or at a passing factor within this ratio of a failing one.
    private const double Resolution = 1.012;
    private const int MostAttempts = 14;

    // The bound is never tightened below this share of itself: an error that is still too high then is not from the sensors' noise.
    private const double Tightest = 1e-3;

    // The search stays this far above the best ratio, where designs are still sound.
    private const double AboveTheBest = 1.002;

    // A step takes the promise to vary as a power of the tightening, from this one up to 1.
    private const double LeastElasticity = 0.25;

    // One step tightens the bound by at most this factor.
    private const double LongestStep = 2.5;

    // A gain needs this many rows for each sensor before resamples say anything of it, and this many are advised.
    private const int LeastRowsPerSensor = 2;
    private const int AdvisedRowsPerSensor = 5;

    private double? tightestWithinTheCaps;

    private TestData Data => field ??= Request.Samples.Draw(Problem, Context);

    private TrueError Guide => field ??= new TrueError(Data, Request.Options, series: 0);

    private int FewestRows => Data.Rows.Select(rows => rows.Samples).DefaultIfEmpty(int.MaxValue).Min();

    public override Attempt Measure(Attempt attempt)
    {
        if (!Request.Validates)
        {
            return attempt;
        }

        var isFirstOfMany = Request.Calibrates && attempt.Tightening == 1;
        if ((Data.Objection ?? (isFirstOfMany ? TooFewRows(attempt.Design) : null)) is { } objection)
        {
            return attempt.With(new Validation { Samples = Data.Samples, Note = objection });
        }

        Context.ThrowIfStopped();
        var (validation, promise) = Guide.Expect(attempt.Tightening, attempt.Design);
        return AgainstTheUsersBound(attempt).With(validation) with { Promise = promise };
    }

    /// <summary>Secant steps on the logarithms of factor and promise, kept between a passing and a failing factor.</summary>
    public override Tightened? Tighten(IReadOnlyList<Attempt> attempts)
    {
        if (!Request.Calibrates || Problem.SeeksAccuracy || !(attempts[0].Promise > 1))
        {
            return null;
        }

        Context.ThrowIfStopped();
        var measured = attempts.Where(attempt => attempt.Design.MeetsBound).ToList();
        var failing = measured.Last(attempt => attempt.Promise > 1);
        var passing = Passing(attempts);

        // The instruments or the rules may allow less than the caps do, which shows when an attempt finds no design.
        tightestWithinTheCaps ??= Math.Max(Tightest, Posterior.BestRatio(Problem) * AboveTheBest);
        var floor = attempts.LastOrDefault(attempt => !attempt.Design.MeetsBound)?.Tightening * Resolution ?? tightestWithinTheCaps.Value;
        var isNearEnough = passing?.Promise * Resolution >= 1 || passing?.Tightening * Resolution >= failing.Tightening;
        if (isNearEnough || measured.Count >= MostAttempts || failing.Tightening <= floor * Resolution)
        {
            return null;
        }

        if (!attempts[^1].Design.MeetsBound)
        {
            return Scaled(Math.Max(floor, Math.Sqrt(floor * failing.Tightening)));
        }

        var factor = SecantStep(measured);
        var isBracketed = passing is null || (factor > passing.Tightening && factor < failing.Tightening);
        return Scaled(Math.Max(floor, isBracketed ? factor : Math.Sqrt(passing!.Tightening * failing.Tightening)));
    }

    public override Decision Conclude(IReadOnlyList<Attempt> attempts)
    {
        var plain = attempts[0];
        if (!Request.Calibrates)
        {
            return plain.Decision;
        }

        if (plain.Decision.Validation?.Ratio is null)
        {
            return Untested(plain, plain.Decision.Validation?.Note ?? NoDesign, Data.Samples);
        }

        if (Problem.SeeksAccuracy)
        {
            var promise = plain.Promise * plain.Design.Scale ?? 1;
            var unit = Problem.Bound.IsStated ? "times the bound as it was given" : "in mean variance";
            var note = Invariant($"With a chance of {Chance}, the true error stays within {promise:G4} {unit}.");
            return Calibrated(plain, plain, succeeded: true, note, promise);
        }

        return Passing(attempts) is { } passing ? Confirm(passing, attempts) : GiveUp(attempts);
    }

    public override Decision? CutShort(IReadOnlyList<Attempt> attempts)
    {
        const string Stopped = "The work was stopped early, before the calibration was done.";
        var best = (Passing(attempts) ?? attempts[0]).With(new Validation { Samples = Data.Samples, Note = Stopped });
        return Request.Calibrates ? Calibrated(best, attempts[0], succeeded: false, Stopped) : base.CutShort(attempts);
    }

    public override string? Advice(Decision decision) => (decision.Calibration, decision.Validation?.Ratio) switch
    {
        ({ PromisedScale: not null }, _) => $"On new data, expect {PromisedError} or better, with a chance of {Chance}{Condition}.",
        ({ Succeeded: true }, _) => $"It holds on new data with a chance of {Chance}{Condition}.",
        ({ Succeeded: false }, _) => "That is for the given covariance only: nothing can be promised of new data.",
        (_, > Negligible) =>
            Invariant($"That is for the given covariance: on new data expect {decision.Validation!.Ratio:G3} times as much variance, ")
            + "so calibrate before you buy.",
        (_, not null) => $"The error on new data is expected to stay within that too{Condition}.",
        _ => null,
    };

    private static double SecantStep(List<Attempt> measured)
    {
        var last = measured[^1];
        var slope = measured is [.., var before, _]
            ? Math.Log(last.Promise / before.Promise) / Math.Log(last.Tightening / before.Tightening)
            : 1;
        var elasticity = Math.Clamp(slope, LeastElasticity, 1);
        return last.Tightening / Math.Min(LongestStep, Math.Pow(last.Promise * Math.Sqrt(Resolution), 1 / elasticity));
    }

    private string? TooFewRows(SensorDesign design)
    {
        var used = design.UsedSensors.Count;
        return FewestRows < LeastRowsPerSensor * (used + 1)
            ? Invariant($"{FewestRows} rows are too few to promise anything with {Wording.Count(used, "sensor")}: it would take about ")
                + Invariant($"{AdvisedRowsPerSensor * (used + 1)}, or fewer sensors.")
            : null;
    }

    /// <summary>The figures that are reported come from resamples and members that had no say in the tightening.</summary>
    private Decision Confirm(Attempt attempt, IReadOnlyList<Attempt> attempts)
    {
        var fresh = new TrueError(Request.Samples.Draw(Problem, Context), Request.Options, series: 1);
        var validation = fresh.Expect(attempt.Tightening, attempt.Design).Validation;
        var what = attempt.Tightening == 1
            ? "The bound needed no tightening"
            : Invariant($"The bound was tightened to {attempt.Tightening:G4} of itself, {ExtraCost(attempt, attempts[0])},");
        var note = $"{what} for the true error to meet it with a chance of {Chance}.";
        var isConfirmed = validation.Lower <= 1;
        var outcome = isConfirmed ? note : $"{note} Fresh samples did not confirm it. {Remedy(attempts)}";
        return Calibrated(attempt.With(validation), attempts[0], isConfirmed, outcome);
    }

    private Decision GiveUp(IReadOnlyList<Attempt> attempts)
    {
        var closest = attempts.Where(attempt => attempt.Design.MeetsBound).Min(attempt => attempt.Promise);
        var note = $"No tightening brings the true error within the bound with a chance of {Chance}; "
            + Invariant($"the closest was {closest:G4} times it. {Remedy(attempts)}");
        return Calibrated(attempts[0], attempts[0], succeeded: false, note);
    }

    private string Remedy(IReadOnlyList<Attempt> attempts)
    {
        if (!Data.Rows.Any())
        {
            return Problem.Prior.SampleCount is null
                ? "The filter misjudges the model: try a larger alpha, or an ensemble filter."
                : "More members or rows, or localisation, are needed.";
        }

        // The promise exceeds the tightened bound by a share that falls like one over the root of the rows.
        var growths = attempts.Where(attempt => attempt.Tightening < 1 && attempt.Design.MeetsBound)
            .Select(attempt => Math.Pow(Math.Log(attempt.Promise / attempt.Tightening) / Math.Log(attempt.Tightening), 2));
        if (!growths.Any())
        {
            return "The caps leave no room to tighten it.";
        }

        var needed = FewestRows * Math.Max(LeastGrowth, growths.Min());
        return $"The rows are too few: it would take about {Wording.RoundedUp(needed, digits: 2)}.";
    }
}
