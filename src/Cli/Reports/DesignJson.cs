using System.Text.Json.Nodes;

namespace Acuity.Cli;

/// <summary>The JSON of a design. Outside programs rely on these names: add to them, never rename them.</summary>
internal static class DesignJson
{
    public static string Name(this DesignStatus status) => status.ToString().ToLowerInvariant();

    public static ExitCode ExitCode(this DesignStatus status) => status switch
    {
        DesignStatus.Infeasible => Cli.ExitCode.Infeasible,
        DesignStatus.Failed => Cli.ExitCode.NoCheckedAnswer,
        _ => Cli.ExitCode.Success,
    };

    public static JsonObject Of(SensorDesign design, JointPrior prior)
    {
        var json = new JsonObject
        {
            ["status"] = design.Status.Name(),
            ["cost"] = design.MeetsBound ? design.Cost : null,
            ["lowerBound"] = design.Infeasibility is null ? design.LowerBound : null,
            ["ratio"] = design.MeetsBound ? design.Ratio : null,
            ["backend"] = design.Backend,
            ["iterations"] = design.Iterations,
            ["seconds"] = design.Elapsed.TotalSeconds,
        };
        if (design.Infeasibility is { } why)
        {
            json["bestRatio"] = why.BestRatio;
            json["cause"] = why.CapsAreToBlame ? "caps" : "blindness";
            json["states"] = JsonText.Array(why.States, state => prior.StateName(state));
        }

        if (design.Reason is not null)
        {
            json["reason"] = design.Reason;
        }

        json["sensors"] = JsonText.Array(design.Precisions.Index(), sensor => Sensor(sensor.Index, prior).With("precision", sensor.Item));
        return json;
    }

    public static JsonObject Of(PrunedDesign pruned, JointPrior prior) => new()
    {
        ["sensors"] = pruned.Count,
        ["provenFewest"] = pruned.ProvenFewest,
        ["lowerBound"] = pruned.LowerBound,
        ["stopReason"] = pruned.StopReason,
        ["uncovered"] = JsonText.Array(pruned.Uncovered, state => prior.StateName(state)),
        ["history"] = JsonText.Array(pruned.History, step => new JsonObject
        {
            ["sensors"] = step.Count,
            ["cost"] = step.Cost,
            ["dropped"] = JsonText.Array(step.Dropped, sensor => Sensor(sensor, prior)),
            ["added"] = JsonText.Array(step.Added, sensor => Sensor(sensor, prior)),
        }),
    };

    public static JsonObject Of(Validation validation, Calibration? calibration)
    {
        var json = new JsonObject
        {
            ["ratio"] = validation.Ratio,
            ["interval"] = validation.Ratio is null ? null : new JsonArray(validation.Lower, validation.Upper),
            ["samples"] = validation.Samples,
            ["note"] = calibration is null || validation.Ratio is null ? validation.Note : $"{validation.Note} {calibration.Note}",
        };
        return calibration is null
            ? json
            : json.With("calibrated", calibration.Succeeded)
                .With("tightening", calibration.Tightening)
                .With("extraCost", calibration.ExtraCost);
    }

    private static JsonObject Sensor(int sensor, JointPrior prior) =>
        new() { ["name"] = prior.SensorName(sensor), ["step"] = prior.SensorStep(sensor) };
}
