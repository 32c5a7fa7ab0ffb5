namespace Acuity.Design;

/// <summary>Searches for the mildest tightening of a bound at which the true error meets the original with the wanted confidence.</summary>
/// <typeparam name="T">The result of one choice: a design, with whatever its maker tells of it.</typeparam>
/// <param name="draw">Gives the problem with its samples. For a model, each call draws new members.</param>
/// <param name="choose">The way of designing.</param>
/// <param name="designOf">Gives the design in a result.</param>
/// <param name="options">The settings.</param>
internal sealed class Calibrator<T>(
    Func<TestData> draw, Func<DesignProblem, T> choose, Func<T, SensorDesign> designOf, CalibrationOptions options)
    where T : class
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

    private readonly TestData data = draw();
    private readonly List<Attempt> attempts = [];

    // The choice for the bound as it was given, and the mildest tightening that has passed so far.
    private T? plain;
    private Attempt? passing;

    private DesignProblem Problem => data.Problem;

    private TrueError Guide => field ??= new TrueError(data, Design, options, series: 0);

    private string Chance => Invariant($"{100 * options.Confidence:0.#}%");

    private int FewestRows => data.TestSets.OfType<SampleRows>().Select(rows => rows.Samples).DefaultIfEmpty(int.MaxValue).Min();

    /// <summary>The result that calibration settles on, and what can be promised of it.</summary>
    public (T Chosen, Calibration Calibration) Run()
    {
        plain = ChooseAt(1);
        data.Cancellation.ThrowIfCancellationRequested();
        var design = designOf(plain);
        var objection = design.MeetsBound ? data.Objection ?? TooFewRows(design) : "There is no design to validate.";
        if (objection is not null)
        {
            return Unpromised(plain, 1, Unmeasured(objection), $"The bound was not calibrated. {objection}");
        }

        var first = Try(1, plain);
        if (Problem.SeeksAccuracy)
        {
            var promise = first.Promise * design.Scale ?? 1;
            var unit = Problem.Bound.IsStated ? "times the bound as it was given" : "in mean variance";
            var note = Invariant($"With a chance of {Chance}, the true error stays within {promise:G4} {unit}.");
            return (plain, Outcome(plain, 1, first.Validation, note) with { PromisedScale = promise });
        }

        if (passing is null)
        {
            Tighten(first);
        }

        return passing is null ? GiveUp(first) : Confirm(passing);
    }

    /// <summary>The same, but cancellation ends it with the best result so far, of which nothing is promised.</summary>
    public (T Chosen, Calibration Calibration) RunUntilStopped()
    {
        try
        {
            return Run();
        }
        catch (OperationCanceledException) when (data.Cancellation.IsCancellationRequested && plain is not null)
        {
            const string Stopped = "The work was stopped early, before the calibration was done.";
            return Unpromised(passing?.Chosen ?? plain, passing?.Factor ?? 1, Unmeasured(Stopped), Stopped);
        }
    }

    private string? TooFewRows(SensorDesign design)
    {
        var used = design.UsedSensors.Count;
        return FewestRows < LeastRowsPerSensor * (used + 1)
            ? Invariant($"{FewestRows} rows are too few to promise anything with {Wording.Count(used, "sensor")}: it would take about ")
                + Invariant($"{AdvisedRowsPerSensor * (used + 1)}, or fewer sensors.")
            : null;
    }

    /// <summary>Secant steps on the logarithms of factor and promise, kept between a passing and a failing factor.</summary>
    private void Tighten(Attempt failing)
    {
        var floor = Math.Max(Tightest, Posterior.BestRatio(Problem) * AboveTheBest);
        var factor = failing.Factor / Math.Min(LongestStep, failing.Promise * Math.Sqrt(Resolution));
        while (attempts.Count < MostAttempts && failing.Factor > floor * Resolution)
        {
            var last = attempts[^1];
            factor = Math.Max(floor, factor);
            var chosen = ChooseAt(factor);
            data.Cancellation.ThrowIfCancellationRequested();
            if (!designOf(chosen).MeetsBound)
            {
                // The instruments or the rules allow less than the caps do, so the tightest factor within reach is higher.
                floor = factor * Resolution;
                factor = Math.Sqrt(floor * failing.Factor);
                continue;
            }

            var attempt = Try(factor, chosen);
            if (attempt.Promise > 1)
            {
                failing = attempt;
            }

            if (passing is not null && (passing.Promise * Resolution >= 1 || passing.Factor * Resolution >= failing.Factor))
            {
                break;
            }

            var slope = Math.Log(attempt.Promise / last.Promise) / Math.Log(attempt.Factor / last.Factor);
            var elasticity = Math.Clamp(slope, LeastElasticity, 1);
            factor /= Math.Min(LongestStep, Math.Pow(attempt.Promise * Math.Sqrt(Resolution), 1 / elasticity));
            if (passing is not null && !(factor > passing.Factor && factor < failing.Factor))
            {
                factor = Math.Sqrt(passing.Factor * failing.Factor);
            }
        }
    }

    /// <summary>The figures that are reported come from resamples and members that had no say in the tightening.</summary>
    private (T, Calibration) Confirm(Attempt attempt)
    {
        var fresh = new TrueError(draw(), Design, options, series: 1);
        var validation = fresh.Expect(attempt.Factor, designOf(attempt.Chosen)).Validation;
        var extra = ExtraCost(attempt.Chosen);
        var price = extra > 0 ? Invariant($"at an extra cost of {extra:G4}") : "at no extra cost";
        var what = attempt.Factor == 1
            ? "The bound needed no tightening"
            : Invariant($"The bound was tightened to {attempt.Factor:G4} of itself, {price},");
        var note = $"{what} for the true error to meet it with a chance of {Chance}.";
        return validation.Lower <= 1
            ? (attempt.Chosen, Outcome(attempt.Chosen, attempt.Factor, validation, note))
            : Unpromised(attempt.Chosen, attempt.Factor, validation, $"{note} Fresh samples did not confirm it. {Advice()}");
    }

    private (T, Calibration) GiveUp(Attempt first)
    {
        var closest = attempts.Min(attempt => attempt.Promise);
        var note = $"No tightening brings the true error within the bound with a chance of {Chance}; "
            + Invariant($"the closest was {closest:G4} times it. {Advice()}");
        return Unpromised(first.Chosen, 1, first.Validation, note);
    }

    private string Advice()
    {
        if (!data.HasRows)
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

    private SensorDesign Design(DesignProblem problem) => designOf(choose(problem));

    private T ChooseAt(double factor)
    {
        var posed = Problem.Scaled(factor);
        var chosen = choose(posed);
        ExtensionChecks.Design(designOf(chosen), posed, choose);
        return chosen;
    }

    private Attempt Try(double factor, T chosen)
    {
        var (validation, promise) = Guide.Expect(factor, designOf(chosen));
        var attempt = new Attempt(factor, chosen, validation, promise);
        attempts.Add(attempt);
        if (promise <= 1)
        {
            passing = attempt;
        }

        return attempt;
    }

    private double ExtraCost(T chosen) => designOf(chosen).Cost - designOf(plain!).Cost;

    private Validation Unmeasured(string why) => new() { Samples = data.Samples, Note = why };

    private (T, Calibration) Unpromised(T chosen, double factor, Validation validation, string note) =>
        (chosen, Outcome(chosen, factor, validation, note) with { Succeeded = false });

    private Calibration Outcome(T chosen, double factor, Validation validation, string note)
    {
        var design = designOf(chosen);
        if (factor < 1)
        {
            design = design with { Ratio = Posterior.Ratio(Problem, design.Precisions) };
        }

        return new Calibration(design, validation, Succeeded: true, factor, ExtraCost(chosen), note) { Confidence = options.Confidence };
    }

    private sealed record Attempt(double Factor, T Chosen, Validation Validation, double Promise);
}
