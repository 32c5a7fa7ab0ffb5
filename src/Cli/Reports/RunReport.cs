using System.Text.Json.Nodes;

namespace Acuity.Cli;

internal static class RunReport
{
    // A true error this many times the promised spread is more than chance.
    private const double Overconfident = 1.5;

    public static Report Build(ProblemFile file, List<CycleReport> cycles, InfeasiblePolicy policy, bool stopped)
    {
        var met = cycles.FindAll(cycle => cycle.MeetsBound);
        var spread = cycles.Average(cycle => cycle.Spread);
        var error = cycles.Average(cycle => cycle.Error);
        var cost = met.Average(cycle => (double?)cycle.Cost);
        var equalCost = met.Average(cycle => cycle.EqualPrecisionCost);
        var policyName = policy.ToString().ToLowerInvariant();
        var sensors = cycles.Average(cycle => cycle.Sensors);
        var json = new JsonObject
        {
            ["policy"] = policyName,
            ["stopped"] = stopped,
            ["feasibleCycles"] = met.Count,
            ["meanCost"] = cost,
            ["meanEqualPrecisionCost"] = equalCost,
            ["meanSensors"] = sensors,
            ["meanSpread"] = spread,
            ["meanError"] = error,
            ["cycles"] = JsonText.Array(cycles, cycle => new JsonObject
            {
                ["cycle"] = cycle.Cycle,
                ["status"] = cycle.Status.Name(),
                ["ratio"] = cycle.Ratio,
                ["cost"] = cycle.Cost,
                ["equalPrecisionCost"] = cycle.EqualPrecisionCost,
                ["sensors"] = cycle.Sensors,
                ["spread"] = cycle.Spread,
                ["error"] = cycle.Error,
            }),
        };
        var sheet = new Sheet(
            "Cycles",
            ["Cycle", "Status", "Ratio", "Cost", "Sensors", "Promised", "True error"],
            cycles.Select(
                cycle => (object?[])[cycle.Cycle, cycle.Status.Name(), cycle.Ratio, cycle.Cost, cycle.Sensors, cycle.Spread, cycle.Error]));
        var comparison = equalCost is null ? "" : Invariant($"; one equal precision on all sensors would have cost {equalCost:G5}");
        string?[] notes =
        [
            met.Count == cycles.Count ? null
                : stopped ? "The loop stopped at the first window that missed the bound."
                : $"The other windows followed the policy '{policyName}'.",
            met.Count == 0 ? null : Invariant($"A window that met the bound cost {cost:G5} on average{comparison}."),
            Invariant(
                $"On average {sensors:F1} sensors were read, the promised spread was {spread:G4}, and the true error was {error:G4}."),
            error > Overconfident * spread
                ? "The true error is well above the promise: the filter is overconfident. Try more members, inflation or localisation."
                : null,
        ];
        return new Report(
            "run",
            stopped ? cycles[^1].Status.ExitCode() : ExitCode.Success,
            Invariant($"{met.Count} of {cycles.Count} windows met the bound."),
            json)
        {
            Subject = file.Description,
            IsQualified = met.Count < cycles.Count || error > Overconfident * spread,
            Notes = [.. notes.OfType<string>()],
            Sheets = [sheet],
            Data = sheet with { Headings = ["cycle", "status", "ratio", "cost", "sensors", "spread", "error"] },
            Figures = () => SeriesFigures.Run(cycles),
        };
    }
}
