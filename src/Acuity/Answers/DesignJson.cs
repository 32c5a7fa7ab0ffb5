namespace Acuity;

/// <summary>The JSON of a design. Outside programs rely on these names: add to them, never rename them.</summary>
internal static class DesignJson
{
    public static string Name(this DesignStatus status) => status.ToString().ToLowerInvariant();

    /// <summary>The failure of a request whose time ran out before it knew its sensors.</summary>
    public static JsonObject WithoutAPrior(TimeoutException timeout) =>
        Of(new SensorDesign { Status = DesignStatus.Failed, Precisions = [], Ratio = double.PositiveInfinity })
            .With("reason", timeout.Message)
            .With("sensors", new JsonArray());

    /// <summary>The fields that need no problem.</summary>
    public static JsonObject Of(SensorDesign design) => new()
    {
        ["status"] = design.Status.Name(),
        ["cost"] = design.MeetsBound ? design.Cost : null,
        ["lowerBound"] = design.Status == DesignStatus.Infeasible ? null : design.LowerBound,
        ["ratio"] = design.MeetsBound ? design.Ratio : null,
        ["backend"] = design.Backend,
        ["iterations"] = design.Iterations,
        ["seconds"] = design.Elapsed.TotalSeconds,
    };

    public static JsonObject Of(SensorDesign design, DesignProblem problem)
    {
        var json = Of(design);
        if (ErrorModel.Of(problem).Terms.Setting is { } setting)
        {
            json[setting] = true;
        }

        if (design.Scale is { } scale && design.MeetsBound)
        {
            json["scale"] = scale;
        }

        if (design.ScaleByCount.Count > 0)
        {
            json["scaleByCount"] = Numbers(design.ScaleByCount);
        }

        if (problem.Prior.Shrinkage > 0)
        {
            json["shrinkage"] = problem.Prior.Shrinkage;
        }

        json.WithKernel(problem.Prior);
        if (design.Infeasibility is { } why)
        {
            json["bestRatio"] = Finite(why.BestRatio);
            json["cause"] = why.CapsAreToBlame ? "caps" : "blindness";
            json["states"] = why.GrowingStates.Count > 0
                ? JsonText.Array(why.GrowingStates, state => problem.Prior.StateName(state))
                : JsonText.Array(why.States, target => problem.TargetName(target));
        }

        if (design.Reason is not null)
        {
            json["reason"] = design.Reason;
        }

        json["sensors"] = JsonText.Array(design.Precisions.Index(), sensor =>
        {
            var entry = Sensor(sensor.Index, problem.Prior).With("precision", sensor.Item);
            FieldOutput.Placed(entry, problem.Prior.Source, sensor.Index);
            var instrument = design.Instruments.ElementAtOrDefault(problem.Prior.DeviceOf(sensor.Index));
            return problem.Instruments.Count > 0 ? entry.With("instrument", instrument?.Name) : entry;
        });
        return json;
    }

    public static JsonObject Of(PrunedDesign pruned, DesignProblem problem) => new()
    {
        ["sensors"] = pruned.Count,
        ["provenFewest"] = pruned.ProvenFewest,
        ["lowerBound"] = pruned.LowerBound,
        ["stopReason"] = pruned.StopReason,
        ["uncovered"] = JsonText.Array(pruned.Uncovered, target => problem.TargetName(target)),
        ["history"] = JsonText.Array(pruned.History, step => new JsonObject
        {
            ["sensors"] = step.Count,
            ["cost"] = step.Cost,
            ["dropped"] = JsonText.Array(step.Dropped, sensor => Sensor(sensor, problem.Prior)),
            ["added"] = JsonText.Array(step.Added, sensor => Sensor(sensor, problem.Prior)),
        }),
    };

    public static JsonObject Of(Validation validation, Calibration? calibration)
    {
        var json = new JsonObject
        {
            ["ratio"] = validation.Ratio,
            ["interval"] = validation.Ratio is null ? null : new JsonArray(validation.Lower, validation.Upper),
            ["samples"] = validation.Samples,
            ["note"] = calibration is null || validation.Ratio is null ? validation.Note : $"{validation.Note} {calibration.Note}".Trim(),
        };
        if (validation.Horizon is { } horizon)
        {
            json["horizon"] = new JsonObject { ["rows"] = horizon.Rows, ["days"] = horizon.Span?.TotalDays };
            json["record"] = JsonText.Array(validation.Record, Of);
        }

        return calibration is null
            ? json
            : json.With("calibrated", calibration.Succeeded)
                .With("tightening", calibration.Tightening)
                .With("extraCost", calibration.ExtraCost)
                .With("confidence", calibration.Confidence)
                .With("promisedScale", calibration.PromisedScale);
    }

    public static JsonObject Of(Provenance madeFor, JointPrior prior) => new()
    {
        ["question"] = madeFor.Fingerprint!.Question,
        ["priors"] = Numbers(madeFor.Fingerprint.Priors),
        ["shrinkage"] = Numbers(madeFor.Shrinkage),
        ["noiseFloor"] = madeFor.NoiseFloor switch
        {
            null => null,
            { Covariance: { } covariance } => JsonText.Array(covariance.EnumerateRows(), Numbers),
            { Variances: [var variance] } => JsonValue.Create(variance),
            { } floor => Numbers(Lists.Of(prior.SensorCount, floor.Variance)),
        },
    };

    public static JsonObject Of(Adaptation adaptation) => new()
    {
        ["limits"] = JsonText.Array(adaptation.Limits, limit => Finite(limit)),
        ["widening"] = adaptation.Widening,
    };

    public static JsonObject Sensor(int sensor, JointPrior prior) =>
        new() { ["name"] = prior.SensorName(sensor), ["step"] = prior.SensorStep(sensor) };

    /// <summary>JSON has no number for the error of a filter that has no steady state.</summary>
    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static JsonObject Of(TestedPeriod test) => new()
    {
        ["from"] = TimeText.Format(test.From),
        ["to"] = TimeText.Format(test.To),
        ["ratio"] = test.Ratio,
        ["allowance"] = test.Allowance,
        ["held"] = test.Held,
    };

    private static JsonNode Numbers(IEnumerable<double> values) => JsonText.Array(values, value => value);
}
