namespace Acuity;

/// <summary>Words a twin experiment. Outside programs rely on the names in its JSON: add to them, never rename them.</summary>
internal sealed class RunText(SensingLoop loop, List<CycleReport> cycles, InfeasiblePolicy policy)
{
    private readonly TwinSummary summary = new(loop, cycles);

    // The windows that have a design, which under a budget or a count need not meet the bound as it was given.
    private readonly List<CycleReport> designed = cycles.FindAll(cycle => cycle.MeetsBound);

    public List<CycleReport> Cycles => cycles;

    public bool IsStopped => loop.IsStopped;

    public string? Warning => summary.Warning ?? loop.Warning;

    /// <summary>Whether the verdict comes with a catch.</summary>
    public bool IsQualified => Met < cycles.Count || Warning is not null;

    private int Met => designed.Count(cycle => OverTheGivenBound(cycle) <= 1);

    private string PolicyName => policy.ToString().ToLowerInvariant();

    private double? MeanCost => designed.Average(cycle => (double?)cycle.Cost);

    private double? MeanEqualCost => designed.Average(cycle => cycle.EqualPrecisionCost);

    private double? MeanScale => cycles.Average(cycle => cycle.Scale);

    private double MeanSensors => cycles.Average(cycle => cycle.Sensors);

    private double MeanSpread => cycles.Average(cycle => cycle.Spread);

    private double MeanError => cycles.Average(cycle => cycle.Error);

    public static double OverTheGivenBound(CycleReport cycle) => cycle.Ratio * (cycle.Scale ?? 1);

    public string Verdict()
    {
        var finding = Invariant($"{Met} of {cycles.Count} windows met the bound.");
        var last = OverTheGivenBound(cycles[^1]);
        if (MeanScale is { } scale)
        {
            return Invariant($"{finding} The budget or the count held the posterior at {scale:G4} times it on average: that is the scale.");
        }

        return loop.HoldsADesign ? Invariant($"{finding} With the design held, the posterior ended at {last:G4} times it.") : finding;
    }

    public IEnumerable<string> Notes()
    {
        var cutShort = cycles.Count(cycle => cycle.IsCutShort);
        if (cutShort > 0)
        {
            yield return $"The time limit stopped the design of {Wording.Count(cutShort, "window")} early.";
        }

        if (IsStopped)
        {
            yield return "The loop stopped at the first window that missed the bound.";
        }
        else if (designed.Count < cycles.Count && !loop.HoldsADesign)
        {
            var windows = MeanScale is null ? "other windows" : "windows without a design";
            var inTime = cutShort > 0 && policy == InfeasiblePolicy.Relax ? ", as far as there was time" : "";
            yield return $"The {windows} followed the policy '{PolicyName}'{inTime}.";
        }

        if (loop.PromisesAMean && Met < cycles.Count)
        {
            yield return "That count is by the filter's own covariance, window by window, which inflation may overstate. The design "
                + "promises only the true error as a mean over time, and the command 'assess' measures that.";
        }

        if (MeanCost is { } cost && !loop.HoldsADesign)
        {
            var subject = MeanScale is null ? "A window that met the bound" : "A window's design";
            var comparison = MeanEqualCost is { } equal
                ? Invariant($"; one equal precision on all sensors would have cost {equal:G5}")
                : "";
            yield return Invariant($"{subject} cost {cost:G5} on average{comparison}.");
        }

        yield return Invariant($"On average {MeanSensors:F1} sensors were read, the promised spread was {MeanSpread:G4}, ")
            + Invariant($"and the true error was {MeanError:G4}. The NEES averaged {summary.MeanNees:G3}, where a sound filter's is 1.");
    }

    public IEnumerable<Sheet> Sheets()
    {
        var states = summary.Names.Select((name, state) => (object?[])[name, summary.Spreads[state], summary.Errors[state]]);
        string[] headings = ["Cycle", "Status", "Ratio", "Cost", "Sensors", "Promised", "True error", "NEES", "Scale"];
        var shown = MeanScale is null ? headings.Length - 1 : headings.Length;
        yield return new Sheet("Cycles", headings[..shown], Data().Rows.Select(row => row[..shown]));
        yield return new Sheet("States", ["State", "Filter's spread", "True error"], states);
    }

    /// <summary>Every window, for a file.</summary>
    public Sheet Data()
    {
        static object?[] Row(CycleReport each) =>
            [each.Cycle, each.Status.Name(), each.Ratio, each.Cost, each.Sensors, each.Spread, each.Error, each.Nees, each.Scale];
        return new Sheet("", ["cycle", "status", "ratio", "cost", "sensors", "spread", "error", "nees", "scale"], cycles.Select(Row));
    }

    public JsonObject Json() => new()
    {
        ["policy"] = PolicyName,
        ["stopped"] = IsStopped,
        ["feasibleCycles"] = designed.Count,
        ["meanCost"] = MeanCost,
        ["meanEqualPrecisionCost"] = MeanEqualCost,
        ["meanSensors"] = MeanSensors,
        ["meanSpread"] = MeanSpread,
        ["meanError"] = MeanError,
        ["meanScale"] = MeanScale,
        ["meanNees"] = DesignJson.Finite(summary.MeanNees),
        ["states"] = JsonText.Array(summary.Names.Index(), state => new JsonObject
        {
            ["name"] = state.Item,
            ["spread"] = summary.Spreads[state.Index],
            ["error"] = summary.Errors[state.Index],
        }),
        ["cycles"] = JsonText.Array(cycles, cycle => new JsonObject
        {
            ["cycle"] = cycle.Cycle,
            ["status"] = cycle.Status.Name(),
            ["ratio"] = cycle.Ratio,
            ["scale"] = cycle.Scale,
            ["cost"] = cycle.Cost,
            ["equalPrecisionCost"] = cycle.EqualPrecisionCost,
            ["sensors"] = cycle.Sensors,
            ["spread"] = cycle.Spread,
            ["error"] = cycle.Error,
            ["nees"] = DesignJson.Finite(cycle.Nees),
        }),
    };
}
