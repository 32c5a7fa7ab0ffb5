namespace Acuity.Design;

/// <summary>
/// For a schedule or mixed rates whose model is not linear, or whose filter only approximates Kalman's. Each design is measured on twin
/// runs of its own, which had no part in choosing it.
/// </summary>
internal sealed class ScheduleValidator(ValidationRequest request) : TighteningValidator(request, Resolution)
{
    // The runs tell a ratio to a few percent, so the tightening is sought no more finely than this ratio.
    private const double Resolution = 1.1;

    private const string Remedy =
        "The filter may stray too far from the forecast along which the model was linearised, or misjudge its error.";

    private readonly ScheduleRuns runs = RunsOf(request.Problem);
    private readonly Random seeds = new(request.Context.Seed);

    protected override int Samples => runs.Passes;

    public override Attempt Measure(Attempt attempt)
    {
        if (!Request.Validates)
        {
            return attempt;
        }

        if (runs.Objection() is { } objection)
        {
            return attempt.With(new Validation { Note = objection });
        }

        Context.Progress?.Report("running the filter through the schedule");
        try
        {
            var error = RunsOf(Problem.Scaled(attempt.Design.Scale ?? 1)).Measure(attempt.Design.Precisions, seeds.Next());
            var promise = error.Pooled + error.Margin(Request.Options.Confidence);
            return AgainstTheUsersBound(attempt).With(ValidationOf(error)) with { Promise = promise };
        }
        catch (BreakdownException breakdown)
        {
            var note = $"The filter broke down in a twin run, at {breakdown.Message.TrimEnd('.')}.";
            return attempt.With(new Validation { Samples = Samples, Note = note });
        }
    }

    public override Tightened? Tighten(IReadOnlyList<Attempt> attempts) =>
        attempts[^1].Decision.Validation is { Ratio: null } ? null : base.Tighten(attempts);

    public override Decision Conclude(IReadOnlyList<Attempt> attempts)
    {
        var plain = attempts[0];
        if (!Request.Calibrates)
        {
            return plain.Decision;
        }

        if (Passing(attempts) is { } passing && !Problem.SeeksAccuracy)
        {
            return Calibrated(passing, plain, succeeded: true, HowItWasTightened(passing, plain));
        }

        if (!plain.Design.MeetsBound || attempts[^1].Decision.Validation is { Ratio: null })
        {
            return Untested(plain, attempts[^1].Decision.Validation?.Note ?? NoDesign, Samples);
        }

        return Problem.SeeksAccuracy ? Promised(plain) : GivenUp(attempts, Remedy);
    }

    public override string? Advice(Decision decision) => (decision.Calibration, decision.Validation) switch
    {
        ({ PromisedScale: not null }, _) => $"With your filter, expect {PromisedError} or better, {WithItsChance}.",
        ({ Succeeded: true }, _) => $"It holds for your filter {WithItsChance}.",
        ({ Succeeded: false }, _) => "Nothing can be promised of your own filter.",
        (_, { Lower: > 1, Ratio: { } ratio }) =>
            Invariant($"Your own filter has {ratio:G3} times the variance at its worst step, so calibrate before you rely on it."),
        (_, { Ratio: null }) => "Your own filter's error could not be measured.",
        _ => null,
    };

    public override IEnumerable<string?> Warnings(Decision decision) => decision.Validation is null
        ? ["The design is for a Kalman filter on a linear model, which this model or its filter only approximates. `validate` runs the "
            + "real filter through every step, and `calibrate` covers its error."]
        : [];

    protected override IEnumerable<HeldOutHistory?> Histories() => [];

    private string WithItsChance => $"with a chance of {Chance}, if the model is right";

    private static ScheduleRuns RunsOf(DesignProblem problem) => new(problem, Timetable.Of(problem)!);

    private Validation ValidationOf(WorstStepError error) => new()
    {
        Ratio = error.Ratio,
        Lower = Math.Max(0, error.Ratio - error.Margin(ErrorRatio.EachEnd)),
        Upper = error.Pooled + error.Margin(ErrorRatio.EachEnd),
        Samples = Samples,
        Step = error.Step,
        Note = Invariant($"That is the real filter's at its worst step, over {Samples:N0} passes against a simulated truth. ")
            + Invariant($"Step {error.Step} was the worst in those."),
    };
}
