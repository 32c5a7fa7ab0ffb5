namespace Acuity.Cli;

internal sealed class DesignReport(
    DesignProblem problem, SensorDesign design, PrunedDesign? pruned, Validation? validation, Calibration? calibration)
{
    private readonly JointPrior prior = problem.Prior;

    /// <summary>A sensor's name, with its step where there are several.</summary>
    public static string Label(JointPrior prior, int sensor) =>
        prior.SensorName(sensor) + (prior.Steps > 1 ? Invariant($"@{prior.SensorStep(sensor)}") : "");

    public Report Build(Convergence convergence, MapPlaces? stations)
    {
        var json = DesignJson.Of(design, prior);
        if (pruned is not null && design.MeetsBound)
        {
            json["pruning"] = DesignJson.Of(pruned, prior);
        }

        if (validation is not null)
        {
            json["validation"] = DesignJson.Of(validation, calibration);
        }

        var uncalibrated = design.MeetsBound && calibration is { Succeeded: false };
        return new Report("design", uncalibrated ? ExitCode.NoCheckedAnswer : design.Status.ExitCode(), Verdict(), json)
        {
            IsQualified = design.Status == DesignStatus.Feasible || validation?.Ratio > 1.005,
            Notes = [.. Notes().OfType<string>()],
            Sheets = [.. Sheets()],
            Data = new("", ["name", "step", "precision", "noiseStd", "cost"], Enumerable.Range(0, prior.SensorCount).Select(Row)),
            Figures = () => DesignFigures.All(problem, design, pruned, convergence, stations),
        };
    }

    private string Verdict()
    {
        var used = design.UsedSensors.Count;
        var measured = validation?.Ratio is { } ratio ? Invariant($" The measured error is {ratio:G4} times the bound.") : "";
        return design.Status switch
        {
            DesignStatus.Infeasible => "Infeasible: no precisions on offer meet the bound.",
            DesignStatus.Failed => "Failed: no checked design was found.",
            _ when used == 0 => "Optimal: the prior meets the bound already, so no sensor is needed." + measured,
            _ => Invariant(
                $"{design.Status}: {used} of {prior.SensorCount} sensors meet the bound at a cost of {design.Cost:G6}.{measured}"),
        };
    }

    private IEnumerable<string?> Notes()
    {
        yield return design.Reason;
        if (!design.MeetsBound)
        {
            yield break;
        }

        var scope = (pruned is null ? "" : " on these sensors") + (calibration?.Tightening < 1 ? " for the tightened bound" : "");
        yield return Invariant($"Checked directly: the posterior is {design.Ratio:G9} times the bound, ")
            + Invariant($"and no design{scope} costs less than {design.LowerBound:G6}.");
        yield return Invariant($"Solved by {design.Backend} in {design.Iterations} iterations and {design.Elapsed.TotalSeconds:G3} s.");
        yield return pruned is null ? null : Invariant($"Pruned from {pruned.History[0].Count} to {pruned.Count}. {pruned.StopReason}");
        yield return validation switch
        {
            null => null,
            { Ratio: null } => $"Not validated. {validation.Note}",
            _ => Invariant($"The true error is {validation.Ratio:G4} times the bound ")
                + Invariant($"(95% interval {validation.Lower:G4} to {validation.Upper:G4}). {validation.Note}"),
        };
        yield return validation?.Ratio is null ? null : calibration?.Note;
    }

    private IEnumerable<Sheet> Sheets()
    {
        if (design.UsedSensors.Count > 0)
        {
            var rows = design.UsedSensors.Select(Row);
            yield return prior.Steps > 1
                ? new("Sensors to use", ["Sensor", "Step", "Precision", "Noise std", "Cost"], rows)
                : new("Sensors to use", ["Sensor", "Precision", "Noise std", "Cost"], rows.Select(row => (object?[])[row[0], .. row[2..]]));
        }

        if (pruned?.History.Count > 1)
        {
            string Names(IReadOnlyList<int> sensors) => string.Join(", ", sensors.Select(sensor => Label(prior, sensor)));
            yield return new(
                "Count against cost",
                ["Kept", "Cost", "Dropped", "Added"],
                pruned.History.Select(step => (object?[])[step.Count, step.Cost, Names(step.Dropped), Names(step.Added)]));
        }
    }

    private object?[] Row(int sensor)
    {
        var precision = design.Precisions[sensor];
        return
        [
            prior.SensorName(sensor),
            prior.SensorStep(sensor),
            precision,
            precision > 0 ? 1 / Math.Sqrt(precision) : null,
            precision * problem.Cost(sensor),
        ];
    }
}
