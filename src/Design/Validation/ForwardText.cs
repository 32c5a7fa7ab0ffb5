namespace Acuity.Design;

/// <summary>Words what forward tests have found.</summary>
/// <param name="plan">The tests.</param>
/// <param name="confidence">The chance of the promise, as in "90%".</param>
/// <param name="stations">The stations that the bound depends on.</param>
internal sealed class ForwardText(ForwardPlan plan, string confidence, int[] stations)
{
    private readonly string ahead = $"over the next {plan.Length}";
    private readonly string chance = $"with a chance of {confidence}";

    /// <summary>The horizon and the record, for a decision that has a promise or was only validated.</summary>
    public string Advice(Decision decision)
    {
        const string Condition = "if the future changes no more than the past did";
        var validation = decision.Validation!;
        var held = Invariant($"held in {validation.Record.Count(test => test.Held)} of {validation.Record.Count} {plan.Periods}");
        return decision.Calibration switch
        {
            { PromisedScale: not null } =>
                $"Expect {DesignValidator.PromisedError} or better {ahead}, {chance}, {Condition}. Such a promise {held}.",
            not null when decision.Design.Adaptation!.RestsOnReadingsAlone =>
                $"That is a sensor at every station, whose reading is its estimate. So it holds {ahead} {chance}, however the "
                + $"stations change, as long as the sensors work. It {held}.",
            { Tightening: < 1 } when !stations.Except(decision.Design.UsedSensors).Any() =>
                $"That is a sensor at every station. It holds {ahead} {chance}, {Condition}. Such a design {held}.",
            not null => $"It holds {ahead} {chance}, {Condition}. Such a design {held}.",
            _ when validation.Ratio > DesignValidator.Negligible =>
                Invariant($"That is for the given covariance: {ahead} expect {validation.Ratio:G3} times as much variance, ")
                + $"so calibrate before you buy. Such a design {held}.",
            _ => $"The error {ahead} is expected to stay within that too, {Condition}. Such a design {held}.",
        };
    }

    /// <summary>A warning where the first tests had too few rows for the gain of so many sensors; otherwise null.</summary>
    public string? TooShort(int sensors)
    {
        var rows = plan.Tests[0].Min(later => later.Split.Origin);
        return rows >= SampleValidator.LeastRowsPerSensor * (sensors + 1)
            ? null
            : Invariant($"The history is short for forward tests: the first had only {rows:N0} rows to design from, too few for ")
                + $"{Wording.Count(sensors, "sensor")}. So the figures are cautious, and a longer history may well do better.";
    }

    /// <summary>A warning that names the targets which no test could judge; null if there are none.</summary>
    public string? Unjudged(DesignProblem problem)
    {
        var judged = plan.Tests.SelectMany(test => test).SelectMany(rows => rows.JudgedTargets);
        var unknown = problem.Targets is null ? problem.Prior.UnknownStates : [];
        var unjudged = Lists.Indices(problem.TargetCount).Except(judged).Except(unknown).Select(problem.TargetName).ToList();
        return unjudged.Count == 0
            ? null
            : $"No forward test could judge {Wording.List(unjudged)}, for lack of readings before or after each origin. So the figures "
                + "are untested there.";
    }
}
