namespace Acuity;

/// <summary>
/// Validates and calibrates a choice for places with no history. Resampled rows say nothing of those, so this takes the place of the
/// calibrator: it leaves stations out, and tightens the bound by their safety factor.
/// </summary>
/// <param name="question">The question.</param>
/// <param name="options">What else is asked.</param>
/// <param name="choose">Answers the question, for its problem or for that with a tighter bound.</param>
/// <param name="stop">Ends the work with the best so far.</param>
internal sealed class FieldChoice(Question question, PlanOptions options, Func<DesignProblem, Decision> choose, CancellationToken stop)
{
    private readonly DesignProblem problem = question.Problem;

    public Decision Decide()
    {
        var plain = question.Checked(problem, choose(problem));
        if (!options.Calibrate && !(options.Validate && plain.Design.MeetsBound))
        {
            return plain;
        }

        if ((plain.Design.MeetsBound ? FieldEvidence.Objection(problem) : "There is no design to validate.") is { } objection)
        {
            return Untested(plain, objection);
        }

        try
        {
            var evidence = new FieldEvidence(problem, stop);
            var safety = evidence.SafetyFactor(options.Confidence, plain.Design);
            var validated = plain with { Validation = evidence.Validate(plain.Design), SafetyFactor = safety };
            return options.Calibrate ? Calibrate(validated, evidence, safety) : validated;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return Untested(plain, "The work was stopped early, before the test on the stations was done.");
        }
    }

    private Decision Calibrate(Decision plain, FieldEvidence evidence, double safety)
    {
        var meaning = Invariant($"The safety factor is {safety:G3}: at about {100 * options.Confidence:0.#}% of places like the stations, ")
            + "the real variance should stay within that multiple of the promised one. At the worst it can be several times more.";
        if (problem.SeeksAccuracy)
        {
            return plain with { Calibration = Outcome(plain, meaning) with { PromisedScale = safety * plain.Design.Scale } };
        }

        if (safety * plain.Design.Ratio <= 1)
        {
            return plain with { Calibration = Outcome(plain, $"{meaning} The bound needed no tightening.") };
        }

        var tighter = problem.Scaled(1 / safety);
        var chosen = question.Checked(tighter, choose(tighter));
        if (!chosen.Design.MeetsBound)
        {
            var note = $"{meaning} No design was found for a bound that is so much tighter. {chosen.Design.Reason}";
            return plain with { Calibration = Outcome(plain, note.TrimEnd()) with { Succeeded = false } };
        }

        var design = chosen.Design with { Ratio = Posterior.Ratio(problem, chosen.Design.Precisions) };
        var extra = design.Cost - plain.Design.Cost;
        var price = extra > 0 ? Invariant($"at an extra cost of {extra:G4}") : "at no extra cost";
        var calibrated = chosen.With(design) with { Validation = evidence.Validate(design), SafetyFactor = safety };
        var outcome = Outcome(calibrated, $"{meaning} The bound was tightened by it, {price}.");
        return calibrated with { Calibration = outcome with { Tightening = 1 / safety, ExtraCost = extra } };
    }

    private Decision Untested(Decision plain, string why)
    {
        var untested = plain with { Validation = new Validation { Note = why } };
        return options.Calibrate
            ? untested with { Calibration = Outcome(untested, $"The bound was not calibrated. {why}") with { Succeeded = false } }
            : untested;
    }

    private Calibration Outcome(Decision decision, string note) =>
        new(decision.Design, decision.Validation!, Succeeded: true, Tightening: 1, ExtraCost: 0, note) { Confidence = options.Confidence };
}
