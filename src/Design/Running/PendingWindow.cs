using System.Text.Json;

namespace Acuity.Design;

/// <summary>A plan as a checkpoint holds it. Its problem is the caller's code, and is posed again.</summary>
internal sealed record PendingWindow(
    Forecast Forecast, SensorDesign Design, IReadOnlyList<double> Precisions, double Ratio, int[] Unavailable)
{
    // The ratio of the problem as it is posed again may differ by rounding, as on another processor.
    private const double Agreement = 1e-6;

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
        return new PendingWindow(
            forecast,
            ReadDesign(design),
            json.GetProperty("precisions").ReadNumbers(),
            json.GetProperty("ratio").GetDouble(),
            json.GetProperty("unavailable").ReadIndices())
        {
            InstrumentNames = Texts(design, "instruments") ?? [],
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
        return new WindowPlan(cycle, Forecast, problem, Design with { Instruments = instruments }, Precisions, Ratio);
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

        WriteDesign(writer);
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

    private void WriteDesign(Utf8JsonWriter writer)
    {
        writer.WriteStartObject("design");
        writer.WriteString("status", Design.Status.ToString());
        writer.WriteNumbers("precisions", Design.Precisions);
        writer.WriteNumber("ratio", Design.Ratio);
        writer.WriteNumber("cost", Design.Cost);
        writer.WriteNumber("lowerBound", Design.LowerBound);
        writer.WriteNumbers("scaleByCount", Design.ScaleByCount);
        writer.WriteString("reason", Design.Reason);
        writer.WriteString("backend", Design.Backend);
        writer.WriteString("form", Design.Form);
        writer.WriteNumber("iterations", Design.Iterations);
        writer.WriteNumber("ticks", Design.Elapsed.Ticks);
        WriteTexts(writer, "instruments", Design.Instruments.Select(instrument => instrument?.Name));
        if (Design.Scale is { } scale)
        {
            writer.WriteNumber("scale", scale);
        }

        if (Design.Infeasibility is { } why)
        {
            writer.WriteNumber("bestRatio", why.BestRatio);
            writer.WriteNumber("perfectRatio", why.PerfectRatio);
            WriteIndices(writer, "states", why.States);
        }

        writer.WriteEndObject();
    }
}
