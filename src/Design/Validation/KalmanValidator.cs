namespace Acuity.Design;

/// <summary>For a linear model under a Kalman filter, whose true error is that of the Riccati equation.</summary>
internal sealed class KalmanValidator(ValidationRequest request) : DesignValidator(request)
{
    private const string Note = "The model is linear and its filter is exact, so there is nothing to test or to tighten.";

    public override Attempt Measure(Attempt attempt) =>
        Request.Validates ? attempt.With(Validation.Exact(attempt.Design.Ratio, Note)) : attempt;

    public override Decision Conclude(IReadOnlyList<Attempt> attempts)
    {
        var plain = attempts[0];
        var isPromised = Request.Calibrates && plain.Design.MeetsBound;
        return isPromised ? Calibrated(plain, plain, succeeded: true, "", plain.Design.Scale) : plain.Decision;
    }

    public override string? Expectation(Decision decision) => decision.Validation?.Note;

    public override IEnumerable<string?> Warnings(Decision decision) => [];

    protected override IEnumerable<HeldOutHistory?> Histories() => [];
}
