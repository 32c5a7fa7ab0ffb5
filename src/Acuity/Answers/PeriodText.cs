namespace Acuity;

/// <summary>Words how a design fares through its history, and on what condition its promise holds.</summary>
internal sealed class PeriodText(DesignProblem problem, Decision decision)
{
    // Gaps of the sensors in use are named beside a period's error from this share of their readings on.
    private const double TellingGaps = 0.05;

    private readonly Accuracy accuracy = new(problem);
    private readonly ErrorThroughTime? time = decision.ThroughTime;

    /// <summary>The multiple of the bound that the verdict leads a reader to expect.</summary>
    public double PromisedScale { get; } = decision.Calibration?.PromisedScale ?? decision.Design.Scale ?? 1;

    /// <summary>Whether the history has a trend, or a period in which the promise was missed by more than chance.</summary>
    public bool HasDrift => time is not null && (time.HasTrend || time.BadPeriod(PromisedScale) is not null);

    /// <summary>What the promised error is called. Under a count or a budget it is no bound of the user's.</summary>
    public string Promise => decision switch
    {
        { Calibration.PromisedScale: not null } => "the promise",
        { Design.Scale: not null } => "the stated error",
        _ => "the bound",
    };

    /// <summary>What a claim about new data takes for granted, as the end of its sentence.</summary>
    public string Condition()
    {
        if (time is not null)
        {
            return HasDrift ? ", but only if the future is like the history, which itself drifts" : ", if the future is like the history";
        }

        var assumptions = problem.Scenarios.Select(prior => prior.Source.Assumption).OfType<string>();
        return $", if {assumptions.FirstOrDefault("the truth is like the members")}";
    }

    /// <summary>The worst period, as a sentence of the verdict. Null where there are no periods.</summary>
    public string? Worst()
    {
        if (time?.Worst is not { } worst)
        {
            return null;
        }

        var standing = (worst.Scale > PromisedScale, worst.StandsOut) switch
        {
            (false, _) => "",
            (true, false) when time.Periods.All(period => period.Scale > PromisedScale) => $", and every period is above {Promise}",
            (true, false) => $": above {Promise}, though its gap to the other periods could be chance",
            (true, true) => $": above {Promise}, and worse than the other periods by more than chance",
        };
        return $"The worst period was {Name(worst)}, with a held-out error of {accuracy.Figure(worst.Scale)}{standing}.{Gaps(worst)}";
    }

    /// <summary>What to do about a period that missed the promise by more than chance. Null if none did.</summary>
    public string? Warning() => time?.BadPeriod(PromisedScale) is { } bad
        ? $"In the period {Name(bad)} the held-out error was {accuracy.Figure(bad.Scale)}, more than chance explains.{Gaps(bad)} "
            + "If such a period may come again, design for it: give its rows and the other rows as two files of `readings`."
        : null;

    public string Name(Period period)
    {
        var history = problem.Scenarios.Count > 1 ? Invariant($" in scenario {period.Scenario + 1}") : "";
        return $"{RowName(period.Scenario, period.FirstRow)} to {RowName(period.Scenario, period.LastRow)}{history}";
    }

    /// <summary>A period's name on an axis: its first row, after the number of its scenario where there are several.</summary>
    public string Start(Period period) =>
        (problem.Scenarios.Count > 1 ? Invariant($"{period.Scenario + 1}: ") : "") + RowName(period.Scenario, period.FirstRow);

    /// <summary>A row's time, or else its label, or else its number.</summary>
    private string RowName(int scenario, int row) => problem.Scenarios[scenario].Source.RowNames switch
    {
        { Times: { } times } => TimeText.Format(times[row]),
        { Labels: { } labels } when labels[row].Length > 0 => labels[row],
        _ => Invariant($"row {row + 1}"),
    };

    public JsonObject Json(Period period) => new()
    {
        ["scenario"] = period.Scenario + 1,
        ["from"] = RowName(period.Scenario, period.FirstRow),
        ["to"] = RowName(period.Scenario, period.LastRow),
        ["ratio"] = period.Scale / (decision.Design.Scale ?? 1),
        ["standsOut"] = period.StandsOut,
    };

    private static string Gaps(Period period) => period.GapShare >= TellingGaps
        ? Invariant($" The sensors in use had gaps in {100 * period.GapShare:0}% of their readings then.")
        : "";
}
