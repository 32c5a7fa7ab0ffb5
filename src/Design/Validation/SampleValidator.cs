namespace Acuity.Design;

/// <summary>Validates on the priors' samples: by resampling and cross-validation for rows, and on fresh members for a model.</summary>
internal class SampleValidator(ValidationRequest request) : TighteningValidator(request, Resolution)
{
    /// <summary>A gain needs this many rows for each sensor before a test says much of it.</summary>
    public const int LeastRowsPerSensor = 2;

    // The tightening is sought to within this ratio.
    private const double Resolution = 1.012;

    // The estimate of the rows that are needed is rough, so at least this many times as many are advised.
    private const double LeastGrowth = 1.5;

    // This many rows are advised for each sensor.
    private const int AdvisedRowsPerSensor = 5;

    protected override int Samples => Data.Samples;

    /// <summary>Why nothing can be measured, if it cannot.</summary>
    protected virtual string? Objection => Data.Objection;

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
        if ((Objection ?? (isFirstOfMany ? TooFewRows(attempt.Design) : null)) is { } objection)
        {
            return attempt.With(new Validation { Samples = Data.Samples, Note = objection });
        }

        Context.ThrowIfStopped();
        var (validation, promise) = Guide.Expect(attempt.Tightening, attempt.Design);
        return AgainstTheUsersBound(attempt).With(validation) with { Promise = promise };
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
            return Promised(plain);
        }

        return Passing(attempts) is { } passing ? Confirm(passing, attempts) : GivenUp(attempts, Remedy(attempts));
    }

    public override string? Advice(Decision decision) => (decision.Calibration, decision.Validation?.Ratio) switch
    {
        ({ PromisedScale: not null }, _) => $"On new data, expect {PromisedError} or better, with a chance of {Chance}{Condition}.",
        ({ Succeeded: true }, _) => $"It holds on new data with a chance of {Chance}{Condition}.",
        ({ Succeeded: false }, _) => NoPromise,
        (_, > Negligible) =>
            Invariant($"That is for the given covariance: on new data expect {decision.Validation!.Ratio:G3} times as much variance, ")
            + "so calibrate before you buy.",
        (_, not null) => $"The error on new data is expected to stay within that too{Condition}.",
        _ => null,
    };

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
        var note = HowItWasTightened(attempt, attempts[0]);
        var isConfirmed = validation.Lower <= 1;
        var outcome = isConfirmed ? note : $"{note} Fresh samples did not confirm it. {Remedy(attempts)}";
        return Calibrated(attempt.With(validation), attempts[0], isConfirmed, outcome);
    }

    private string Remedy(IReadOnlyList<Attempt> attempts)
    {
        if (!Data.Rows.Any())
        {
            return Problem.Prior switch
            {
                { SampleCount: null } => "The filter misjudges the model: try a UKF with a larger alpha, or an ensemble filter.",
                { Source.Localization: null } => "More members or rows, or localisation, are needed.",
                _ => "More members are needed, or another half-width.",
            };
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
