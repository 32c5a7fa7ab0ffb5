namespace Acuity.Design;

/// <summary>For a linear model under a filter that only approximates Kalman's. Twin runs tell how much error that adds.</summary>
internal sealed class OwnFilterValidator(ValidationRequest request, Scenario? filtered) : TwinRunValidator(request, filtered)
{
    private readonly int? steps = filtered?.Steps;

    public override Attempt Measure(Attempt attempt)
    {
        if (Request.Validates && TwinRunModel.Objection(Problem, steps) is { } fault)
        {
            throw new InputException(fault.Place, $"{fault.Cause}, so this filter cannot be validated or calibrated");
        }

        return Request.Validates ? Recorded(attempt, OnFreshRuns(attempt.Design)) : attempt;
    }

    public override Tightened? Tighten(IReadOnlyList<Attempt> attempts) => Request.Calibrates ? base.Tighten(attempts) : null;

    public override Decision Conclude(IReadOnlyList<Attempt> attempts)
    {
        var plain = attempts[0];
        if (Runs.Count == 0)
        {
            return plain.Decision;
        }

        var promised = Problem.SeeksAccuracy && plain.Decision.Validation!.Ratio is not null ? plain : Passing(attempts);
        if (!Request.Calibrates || promised is null)
        {
            Report(plain, attempts, Runs.Take(1));
            return Request.Calibrates ? Calibrated(plain, plain, succeeded: false, Missed()) : plain.Decision;
        }

        var design = promised.Design;
        var ratio = DesignCheck.Ratio(Problem.Scaled(design.Scale ?? 1), design.Precisions);
        Report(promised, attempts, Runs);
        var note = promised.Tightening < 1
            ? Invariant($"For this filter, the bound was tightened to {promised.Tightening:G3} of itself.")
            : "";
        var calibrated = promised with { Decision = promised.Decision.With(design with { Ratio = ratio }) };
        return Calibrated(calibrated, plain, succeeded: true, note, design.Scale * promised.Promise);
    }
}
