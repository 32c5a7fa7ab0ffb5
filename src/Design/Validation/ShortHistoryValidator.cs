namespace Acuity.Design;

/// <summary>
/// For a history with times that is too short for forward tests. A horizon that was asked for gets no promise. By default the rows are
/// resampled, which tells only of other rows from the same period.
/// </summary>
/// <param name="request">What is asked.</param>
/// <param name="rows">The rows of the shortest history.</param>
/// <param name="leastHorizon">The rows that it takes to judge the bound.</param>
internal sealed class ShortHistoryValidator(ValidationRequest request, int rows, long leastHorizon) : SampleValidator(request)
{
    protected override string? Objection => base.Objection ?? (Request.Options.Horizon is { } horizon ? TooShortFor(horizon) : null);

    public override string? Advice(Decision decision)
    {
        const string Short = "The history is too short for forward tests, so nothing is promised of the time ahead.";
        const string Alike = "other rows of the same period";
        return (decision.Calibration, decision.Validation?.Ratio) switch
        {
            ({ PromisedScale: not null }, _) => $"{Short} On {Alike}, expect {PromisedError} or better, with a chance of {Chance}.",
            ({ Succeeded: true }, _) => $"{Short} On {Alike}, it holds with a chance of {Chance}.",
            (null, <= Negligible) => $"{Short} On {Alike}, the error is expected to stay within that too.",
            _ => base.Advice(decision),
        };
    }

    public override IEnumerable<string?> Warnings(Decision decision)
    {
        var needed = RollingOrigins.HorizonsInAHistory * leastHorizon;
        var cause = rows < needed ? Invariant($"it has {rows:N0} rows, and they take {needed:N0}") : "its gaps leave too little to judge";
        var warning = $"The history is too short for forward tests: {cause}. So its rows were resampled, which cannot show how the time "
            + "ahead differs from them.";
        return base.Warnings(decision).Append(decision.Validation?.Ratio is null ? null : warning);
    }

    private string TooShortFor(Horizon horizon)
    {
        var remedy = rows < RollingOrigins.LeastRows
            ? Invariant($"Forward tests take {RollingOrigins.LeastRows} rows.")
            : Invariant($"Its {rows:N0} rows can test a `horizon` of at most {RollingOrigins.LongestHorizon(rows):N0} rows, ")
                + "and less where gaps or uneven times leave little to judge.";
        return $"The history is too short for forward tests of {horizon}. {remedy} With `horizon: none`, the rows are resampled.";
    }
}
