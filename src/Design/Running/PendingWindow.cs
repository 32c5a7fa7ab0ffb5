using System.Text.Json;

namespace Acuity.Design;

/// <summary>A plan as a checkpoint holds it. Its problem is the caller's code, and is posed again.</summary>
internal sealed record PendingWindow(
    Forecast Forecast, SensorDesign Design, IReadOnlyList<double> Precisions, double Ratio, int[] Unavailable)
{
    // The ratio of the problem as it is posed again may differ by rounding, as on another processor.
    private const double Agreement = 1e-6;

    public SensorDesign? Fallback { get; init; }

    /// <summary>The instruments of the design that is read: the fallback, if there is one.</summary>
    private string?[] InstrumentNames { get; init; } = [];

    public static PendingWindow Read(JsonElement json)
    {
        var forecast = new Forecast(Vector(json, "stateMean"), Vector(json, "measurementMean"), ReadPrior(json.GetProperty("prior")))
        {
            Step = json.GetProperty("step").GetInt32(),
            StateAngles = json.GetProperty("stateAngles").ReadIndices(),
            SensorAngles = json.GetProperty("sensorAngles").ReadIndices(),
        };
        if (json.TryGetProperty("anomalies", out var anomalies))
        {
            forecast = forecast with { Anomalies = ReadPrior(anomalies) };
        }

        var design = json.GetProperty("design");
        var hasFallback = json.TryGetProperty("fallback", out var fallback);
        return new PendingWindow(
            forecast,
            ReadDesign(design),
            json.GetProperty("precisions").ReadNumbers(),
            json.GetProperty("ratio").GetDouble(),
            json.GetProperty("unavailable").ReadIndices())
        {
            Fallback = hasFallback ? ReadDesign(fallback) : null,
            InstrumentNames = Texts(hasFallback ? fallback : design, "instruments") ?? [],
        };
    }

    public WindowPlan Pose(int cycle, Func<WindowContext, int[], DesignProblem> pose, string path)
    {
        var problem = pose(new WindowContext(cycle, Forecast), Unavailable);
        var ratio = Posterior.Ratio(problem.AtScale(problem.Bound.Scale * (Design.Scale ?? 1)), Precisions);
        Require.That(
            Math.Abs(ratio - Ratio) <= Agreement * Ratio,
            path,
            $"is of another loop: its pending plan had the ratio {Ratio:G6}, but has {ratio:G6} for the problem as it is posed now");
        var instruments = Array.ConvertAll(
            InstrumentNames, name => problem.Instruments.FirstOrDefault(instrument => instrument.Name == name));
        var plan = new WindowPlan(cycle, Forecast, problem, Design, Precisions, Ratio);
        return Fallback is null
            ? plan with { Design = Design with { Instruments = instruments } }
            : plan with { Fallback = Fallback with { Instruments = instruments } };
    }

    public void Write(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteNumber("step", Forecast.Step);
        writer.WriteNumbers("stateMean", Forecast.StateMean);
        writer.WriteNumbers("measurementMean", Forecast.MeasurementMean);
        WriteIndices(writer, "stateAngles", Forecast.StateAngles);
        WriteIndices(writer, "sensorAngles", Forecast.SensorAngles);
        WritePrior(writer, "prior", Forecast.Prior);
        if (!ReferenceEquals(Forecast.Anomalies, Forecast.Prior))
        {
            WritePrior(writer, "anomalies", Forecast.Anomalies);
        }

        WriteDesign(writer, "design", Design);
        if (Fallback is not null)
        {
            WriteDesign(writer, "fallback", Fallback);
        }

        writer.WriteNumbers("precisions", Precisions);
        writer.WriteNumber("ratio", Ratio);
        WriteIndices(writer, "unavailable", Unavailable);
        writer.WriteEndObject();
    }

    private static Vector<double> Vector(JsonElement json, string name) => Vector<double>.Build.Dense(json.GetProperty(name).ReadNumbers());

    private static string?[]? Texts(JsonElement json, string name) =>
        json.TryGetProperty(name, out var array) ? [.. array.EnumerateArray().Select(item => item.GetString())] : null;

    private static void WriteIndices(Utf8JsonWriter writer, string name, IEnumerable<int> indices) =>
        writer.WriteNumbers(name, indices.Select(index => (double)index));

    private static void WriteTexts(Utf8JsonWriter writer, string name, IEnumerable<string?>? texts)
    {
        if (texts is null)
        {
            return;
        }

        writer.WriteStartArray(name);
        foreach (var text in texts)
        {
            writer.WriteStringValue(text);
        }

        writer.WriteEndArray();
    }

    private static void WritePrior(Utf8JsonWriter writer, string name, JointPrior prior)
    {
        writer.WriteStartObject(name);
        writer.WriteMatrix("stateFactor", prior.StateFactor);
        if (!ReferenceEquals(prior.StateFactor, prior.MeasurementFactor))
        {
            writer.WriteMatrix("measurementFactor", prior.MeasurementFactor);
        }

        writer.WriteNumber("steps", prior.Steps);
        writer.WriteNumber("samples", prior.SampleCount ?? 0);
        WriteIndices(writer, "unknownStates", prior.UnknownStates);
        WriteTexts(writer, "stateNames", prior.StateNames);
        WriteTexts(writer, "sensorNames", prior.SensorNames);
        writer.WriteEndObject();
    }

    private static JointPrior ReadPrior(JsonElement json)
    {
        var states = json.GetProperty("stateFactor").ReadMatrix();
        var measurements = json.TryGetProperty("measurementFactor", out var own) ? own.ReadMatrix() : states;
        var samples = json.GetProperty("samples").GetInt32();
        return new JointPrior(states, measurements, json.GetProperty("steps").GetInt32())
        {
            SampleCount = samples > 0 ? samples : null,
            UnknownStates = json.GetProperty("unknownStates").ReadIndices(),
            StateNames = Texts(json, "stateNames")!,
            SensorNames = Texts(json, "sensorNames")!,
        };
    }

    private static SensorDesign ReadDesign(JsonElement json) => new()
    {
        Status = Enum.Parse<DesignStatus>(json.GetProperty("status").GetString()!),
        Precisions = json.GetProperty("precisions").ReadNumbers(),
        Ratio = json.GetProperty("ratio").GetDouble(),
        Cost = json.GetProperty("cost").GetDouble(),
        LowerBound = json.GetProperty("lowerBound").GetDouble(),
        Scale = json.TryGetProperty("scale", out var scale) ? scale.GetDouble() : null,
        ScaleByCount = json.GetProperty("scaleByCount").ReadNumbers(),
        Reason = json.GetProperty("reason").GetString(),
        Backend = json.GetProperty("backend").GetString()!,
        Form = json.GetProperty("form").GetString()!,
        Iterations = json.GetProperty("iterations").GetInt32(),
        Elapsed = TimeSpan.FromTicks(json.GetProperty("ticks").GetInt64()),
        Infeasibility = json.TryGetProperty("bestRatio", out var best)
            ? new Infeasibility(best.GetDouble(), json.GetProperty("perfectRatio").GetDouble(), json.GetProperty("states").ReadIndices())
            : null,
    };

    private static void WriteDesign(Utf8JsonWriter writer, string name, SensorDesign design)
    {
        writer.WriteStartObject(name);
        writer.WriteString("status", design.Status.ToString());
        writer.WriteNumbers("precisions", design.Precisions);
        writer.WriteNumber("ratio", design.Ratio);
        writer.WriteNumber("cost", design.Cost);
        writer.WriteNumber("lowerBound", design.LowerBound);
        writer.WriteNumbers("scaleByCount", design.ScaleByCount);
        writer.WriteString("reason", design.Reason);
        writer.WriteString("backend", design.Backend);
        writer.WriteString("form", design.Form);
        writer.WriteNumber("iterations", design.Iterations);
        writer.WriteNumber("ticks", design.Elapsed.Ticks);
        WriteTexts(writer, "instruments", design.Instruments.Select(instrument => instrument?.Name));
        if (design.Scale is { } scale)
        {
            writer.WriteNumber("scale", scale);
        }

        if (design.Infeasibility is { } why)
        {
            writer.WriteNumber("bestRatio", why.BestRatio);
            writer.WriteNumber("perfectRatio", why.PerfectRatio);
            WriteIndices(writer, "states", why.States);
        }

        writer.WriteEndObject();
    }
}
