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
            json["cause"] = why.EnergyIsToBlame ? "energy" : why.CapsAreToBlame ? "caps" : "blindness";
            if (why.Step is { } step)
            {
                json["step"] = step;
            }

            json["states"] = why.GrowingStates.Count > 0
                ? JsonText.Array(why.GrowingStates, state => problem.Prior.StateName(state))
                : JsonText.Array(why.States, target => problem.TargetName(target));
        }

        if (design.Reason is not null)
        {
            json["reason"] = design.Reason;
        }

        json["sensors"] = JsonText.Array(problem.Layout.Firsts(), sensor =>
        {
            var entry = Sensor(sensor, problem).With("precision", design.Precisions[sensor]);
            if (problem.Layout.Map.NameOf(problem.Layout.DeviceOf(sensor)) is not null)
            {
                entry["channels"] = JsonText.Array(problem.Layout.TiedTo(sensor), channel => problem.Prior.SensorName(channel));
            }

            if (problem.EveryOf(problem.Layout.DeviceOf(sensor)) is > 0 and int rate)
            {
                entry["every"] = rate;
            }

            FieldOutput.Placed(entry, problem.Prior.Source, sensor);
            var instrument = design.Instruments.ElementAtOrDefault(problem.Layout.DeviceOf(sensor));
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
            ["dropped"] = JsonText.Array(problem.Layout.Firsts(step.Dropped), sensor => Sensor(sensor, problem)),
            ["added"] = JsonText.Array(problem.Layout.Firsts(step.Added), sensor => Sensor(sensor, problem)),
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
        if (validation.Step is { } step)
        {
            json["step"] = step;
        }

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

    public static JsonObject Of(Provenance madeFor, DesignProblem problem) => new()
    {
        ["question"] = madeFor.Fingerprint!.Question,
        ["priors"] = Numbers(madeFor.Fingerprint.Priors),
        ["shrinkage"] = Numbers(madeFor.Shrinkage),
        ["noiseFloor"] = madeFor.NoiseFloor switch
        {
            null => null,
            { Covariance: { } covariance } => Rows(covariance, AsListed(problem)),
            { Variances: [var variance] } => JsonValue.Create(variance),
            { } floor => Numbers(AsListed(problem).Select(floor.Variance)),
        },
    };

    public static JsonObject Of(Adaptation adaptation, DesignProblem problem) => new()
    {
        ["limits"] = JsonText.Array(adaptation.Limits.Pick(AsListed(problem)), limit => Finite(limit)),
        ["widening"] = adaptation.Widening,
    };

    public static JsonObject Sensor(int sensor, DesignProblem problem) =>
        new() { ["name"] = problem.NameOf(sensor), ["step"] = problem.Prior.SensorStep(sensor) };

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

    /// <summary>The order of a list that has a value for each channel: that of the entries, and of the channels in each.</summary>
    private static int[] AsListed(DesignProblem problem) => [.. problem.Layout.Firsts().SelectMany(problem.Layout.TiedTo)];

    private static JsonNode Rows(Matrix<double> square, int[] order) =>
        JsonText.Array(order, row => Numbers(order.Select(column => square[row, column])));

    private static JsonNode Numbers(IEnumerable<double> values) => JsonText.Array(values, value => value);
}
