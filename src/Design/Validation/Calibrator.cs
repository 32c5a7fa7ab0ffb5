namespace Acuity.Design;

/// <summary>Searches for the mildest tightening of a bound at which the true error meets the original with the wanted confidence.</summary>
/// <param name="draw">Gives the problem with its samples. For a model, each call draws new members.</param>
/// <param name="design">The way of designing.</param>
/// <param name="options">The settings.</param>
internal sealed class Calibrator(Func<Evidence> draw, Func<DesignProblem, SensorDesign> design, CalibrationOptions options)
{
    // The estimate of the rows that are needed is rough, so at least this many times as many are advised.
    private const double LeastGrowth = 1.5;

    // The search ends at a promise this near below 1, or at a passing factor within this ratio of a failing one.
    private const double Resolution = 1.012;
    private const int MostAttempts = 14;

    // A bound this many times tighter that still fails is not held back by the sensors' noise.
    private const double Tightest = 1e-3;

    // The search stays this far above the best ratio, where designs are still sound.
    private const double AboveTheBest = 1.002;

    // The promise falls no faster than the bound, and is not taken to fall slower than this power of it.
    private const double LeastElasticity = 0.25;
    private const double LongestStep = 2.5;

    // A gain needs this many rows for each sensor before resamples say anything of it, and this many are advised.
    private const int LeastRowsPerSensor = 2;
    private const int AdvisedRowsPerSensor = 5;

    private readonly Evidence evidence = draw();
    private readonly List<Attempt> attempts = [];

    private DesignProblem Problem => evidence.Problem;

    private TrueError Guide => field ??= new TrueError(evidence, design, options, series: 0);

    private string Chance => Invariant($"{100 * options.Confidence:0.#}%");

    private int FewestRows => evidence.Trials.OfType<SampleRows>().Select(rows => rows.Samples).DefaultIfEmpty(int.MaxValue).Min();

    public Calibration Run()
    {
        var plain = DesignAt(1);
        var objection = plain.MeetsBound ? evidence.Objection ?? TooFewRows(plain) : "There is no design to validate.";
        if (objection is not null)
        {
            var nothing = new Validation { Samples = evidence.Samples, Note = objection };
            return Outcome(plain, nothing, false, 1, 0, $"The bound was not calibrated. {objection}");
        }

        var first = Try(1, plain);
        if (Problem.SeeksAccuracy)
        {
            var promise = first.Promise * plain.Scale ?? 1;
            var note = Invariant($"With a chance of {Chance}, the true error stays within {promise:G4} times the bound as it was given.");
            return Outcome(plain, first.Validation, true, 1, 0, note) with { PromisedScale = promise };
        }

        return (first.Promise <= 1 ? first : Tighten(first)) is { } chosen ? Confirm(chosen, plain) : GiveUp(first);
    }

    private string? TooFewRows(SensorDesign plain)
    {
        var used = plain.UsedSensors.Count;
        return FewestRows < LeastRowsPerSensor * (used + 1)
            ? Invariant($"{FewestRows} rows are too few to promise anything with {used} sensors: it would take about ")
                + Invariant($"{AdvisedRowsPerSensor * (used + 1)}, or fewer sensors.")
            : null;
    }

    /// <summary>Secant steps on the logarithms, kept inside the bracket once there is one.</summary>
    private Attempt? Tighten(Attempt failing)
    {
        var floor = Math.Max(Tightest, Posterior.BestRatio(Problem) * AboveTheBest);
        Attempt? passing = null;
        var factor = failing.Factor / Math.Min(LongestStep, failing.Promise * Math.Sqrt(Resolution));
        while (attempts.Count < MostAttempts && failing.Factor > floor * Resolution)
        {
            var last = attempts[^1];
            factor = Math.Max(floor, factor);
            var found = DesignAt(factor);
            if (!found.MeetsBound)
            {
                // What can be bought ends before the caps do.
                floor = factor * Resolution;
                factor = Math.Sqrt(floor * failing.Factor);
                continue;
            }

            var attempt = Try(factor, found);
            passing = attempt.Promise <= 1 ? attempt : passing;
            failing = attempt.Promise <= 1 ? failing : attempt;
            if (passing is not null && (passing.Promise * Resolution >= 1 || passing.Factor * Resolution >= failing.Factor))
            {
                break;
            }

            var elasticity = Math.Clamp(
                Math.Log(attempt.Promise / last.Promise) / Math.Log(attempt.Factor / last.Factor), LeastElasticity, 1);
            factor /= Math.Min(LongestStep, Math.Pow(attempt.Promise * Math.Sqrt(Resolution), 1 / elasticity));
            var isBracketed = passing is null || (factor > passing.Factor && factor < failing.Factor);
            factor = isBracketed ? factor : Math.Sqrt(passing!.Factor * failing.Factor);
        }

        return passing;
    }

    /// <summary>The figures that are reported come from resamples and members that had no say in the tightening.</summary>
    private Calibration Confirm(Attempt chosen, SensorDesign plain)
    {
        var final = new TrueError(draw(), design, options, series: 1).Expect(chosen.Factor, chosen.Design).Validation;
        var extra = chosen.Design.Cost - plain.Cost;
        var holds = final.Lower <= 1;
        var price = extra > 0 ? Invariant($"at an extra cost of {extra:G4}") : "at no extra cost";
        var what = chosen.Factor == 1
            ? "The bound needed no tightening"
            : Invariant($"The bound was tightened to {chosen.Factor:G4} of itself, {price},");
        var note = $"{what} for the true error to meet it with a chance of {Chance}." + (
            holds ? "" : $" Fresh samples did not confirm it. {Advice()}");
        var calibrated = chosen.Design with { Ratio = Posterior.Ratio(Problem, chosen.Design.Precisions) };
        return Outcome(calibrated, final, holds, chosen.Factor, extra, note);
    }

    private Calibration GiveUp(Attempt plain)
    {
        var closest = attempts.Min(attempt => attempt.Promise);
        var note = Invariant(
            $"No tightening brings the true error within the bound with a chance of {Chance}; the closest was {closest:G4} times it. ");
        return Outcome(plain.Design, plain.Validation, false, 1, 0, note + Advice());
    }

    private string Advice()
    {
        if (!evidence.HasRows)
        {
            return Problem.Prior.SampleCount is null
                ? "The filter misjudges the model: try a larger alpha, or an ensemble filter."
                : "More members or rows, or localisation, are needed.";
        }

        // The promise exceeds the tightened bound by a share that falls like one over the root of the rows.
        var growths = attempts.Where(attempt => attempt.Factor < 1)
            .Select(attempt => Math.Pow(Math.Log(attempt.Promise / attempt.Factor) / Math.Log(attempt.Factor), 2));
        if (!growths.Any())
        {
            return "The caps leave no room to tighten it.";
        }

        var needed = FewestRows * Math.Max(LeastGrowth, growths.Min());
        return $"The rows are too few: it would take about {Wording.RoundedUp(needed, digits: 2)}.";
    }

    private SensorDesign DesignAt(double factor)
    {
        var posed = Problem.AtScale(Problem.Bound.Scale * factor);
        var found = Seams.Design(design(posed), posed, design);
        evidence.Cancellation.ThrowIfCancellationRequested();
        return found;
    }

    private Attempt Try(double factor, SensorDesign found)
    {
        var (validation, promise) = Guide.Expect(factor, found);
        attempts.Add(new Attempt(factor, found, validation, promise));
        return attempts[^1];
    }

    private Calibration Outcome(SensorDesign found, Validation validation, bool succeeded, double factor, double extra, string note) =>
        new(found, validation, succeeded, factor, extra, note) { Confidence = options.Confidence };

    private sealed record Attempt(double Factor, SensorDesign Design, Validation Validation, double Promise);
}
