namespace Acuity.Design;

/// <summary>Searches for the mildest tightening of a bound whose design passes validation.</summary>
/// <param name="problem">The problem with its original bound.</param>
/// <param name="design">Designs for a tightened problem.</param>
/// <param name="measure">Validates on the samples that guide the search.</param>
/// <param name="confirm">Validates on fresh samples, where there is a model to draw them from.</param>
internal sealed class Calibrator(
    DesignProblem problem,
    Func<DesignProblem, SensorDesign> design,
    Func<SensorDesign, Validation> measure,
    Func<SensorDesign, Validation>? confirm)
{
    // The search ends when the passing factor is within this ratio of a failing one.
    private const double Resolution = 1.01;

    // A bound this many times tighter that still fails is not held back by the sensors' noise.
    private const double Tightest = 1e-3;

    private readonly List<Attempt> attempts = [];

    private string Advice => problem.Prior.SampleCount is null
        ? "The filter misjudges the model: try a larger alpha, or an ensemble filter."
        : "More members or rows, or localisation, are needed.";

    public Calibration Run()
    {
        var plain = Try(1);
        if (!plain.Design.MeetsBound || plain.Validation.Ratio is null)
        {
            return new(plain.Design, plain.Validation, false, 1, 0, "The bound was not calibrated. " + plain.Validation.Note);
        }

        var chosen = Passes(plain)
            ? plain
            : Tighten(plain) ?? attempts.Where(attempt => attempt.Validation.Ratio <= 1).MinBy(attempt => attempt.Validation.Ratio);
        if (chosen is null)
        {
            var closest = attempts.Min(attempt => attempt.Validation.Ratio);
            var note = Invariant($"No tightening brings the true error within the bound; the closest was {closest:G4} times it. ")
                + Advice;
            return new(plain.Design, plain.Validation, false, 1, 0, note);
        }

        var (final, extra) = (confirm?.Invoke(chosen.Design) ?? chosen.Validation, chosen.Design.Cost - plain.Design.Cost);
        var outcome = chosen == plain
            ? "The bound needed no tightening."
            : Invariant($"The bound was tightened to {chosen.Factor:G4} of itself, at an extra cost of {extra:G4}.");
        return new(
            chosen.Design with { Ratio = Posterior.Ratio(problem, chosen.Design.Precisions) },
            final,
            final.Ratio <= 1,
            chosen.Factor,
            extra,
            outcome + (final.Ratio <= 1 ? "" : " Fresh members did not confirm it. " + Advice));
    }

    /// <summary>Where fresh members will have the last word, the whole interval must pass, so that they are likely to agree.</summary>
    private bool Passes(Attempt attempt) => (confirm is null ? attempt.Validation.Ratio : attempt.Validation.Upper) <= 1;

    private Attempt? Tighten(Attempt failing)
    {
        var floor = Math.Max(Tightest, Posterior.BestRatio(problem) * 1.002);
        Attempt? passing = null;
        for (var boldness = 1.0; passing is null && failing.Factor > floor; boldness *= 1.5)
        {
            // The error falls no faster than the bound, so this first guess is never too tight by much.
            var excess = Math.Clamp(failing.Validation.Ratio ?? 1, Resolution, 2);
            var attempt = Try(Math.Max(floor, failing.Factor / Math.Min(2, Math.Pow(excess, boldness))));
            (passing, failing) = Passes(attempt) ? (attempt, failing) : (null, attempt);
        }

        while (passing is not null && failing.Factor > passing.Factor * Resolution)
        {
            var attempt = Try(Math.Sqrt(failing.Factor * passing.Factor));
            (passing, failing) = Passes(attempt) ? (attempt, failing) : (passing, attempt);
        }

        return passing;
    }

    private Attempt Try(double factor)
    {
        var found = design(problem.AtScale(problem.Bound.Scale * factor));
        attempts.Add(new(factor, found, found.MeetsBound ? measure(found) : new Validation { Note = "There is no design to validate." }));
        return attempts[^1];
    }

    private sealed record Attempt(double Factor, SensorDesign Design, Validation Validation);
}
