using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Acuity.Design;

/// <summary>What a loop must have in common with the one that was saved. A loop without a model has 0 states and devices.</summary>
internal sealed record LoopIdentity(int Seed, string Filter, int States, int Devices);

/// <summary>The file that a loop is saved in. The manual's page on pipelines gives its format.</summary>
internal static partial class Checkpoint
{
    private const string Format = "acuity-loop";
    private const int Version = 1;

    public static void Write(Stream file, LoopIdentity identity, LoopState state)
    {
        var loop = new SavedLoop(identity.Seed, identity.Filter, identity.States, identity.Devices, state.Cycles)
        {
            Estimate = state.Estimate,
            LastPrecisions = state.LastPrecisions,
            Innovations = [state.Innovations.Scores, state.Innovations.Windows, state.Innovations.Readings],
            Pending = state.Pending is { } plan ? PendingWindow.Of(plan, state.Unavailable) : null,
        };
        WriteEnvelope(file, JsonSerializer.SerializeToUtf8Bytes(loop, LoopJson.Default.SavedLoop));
    }

    /// <summary>Reads the state of a loop. A pending window is posed again by the function, without its unavailable sensors.</summary>
    public static LoopState Read(string path, Func<byte[]> bytes, LoopIdentity identity, Func<WindowContext, int[], DesignProblem> pose)
    {
        SavedLoop loop;
        Forecast? forecast;
        try
        {
            using var document = JsonDocument.Parse(bytes());
            loop = Open(document.RootElement, path).Deserialize(LoopJson.Default.SavedLoop) ?? throw new JsonException("It holds no loop.");
            forecast = loop.Pending?.ToForecast();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read: {fault.Message}");
        }
        catch (Exception fault)
            when (fault is JsonException or FormatException or InvalidOperationException or KeyNotFoundException or ArgumentException)
        {
            throw new InputException(path, $"is damaged, or is no checkpoint: {fault.Message}");
        }

        CheckIdentity(loop, identity, path);
        Require.That(loop.Innovations is null or { Length: 3 }, path, $"is damaged: its innovations need three numbers");
        return new LoopState(loop.Cycles, loop.Estimate)
        {
            LastPrecisions = loop.LastPrecisions,
            Innovations = loop.Innovations is [var scores, var windows, var readings] ? new(scores, windows, readings) : default,
            Pending = loop.Pending?.Pose(new WindowContext(loop.Cycles + 1, forecast!), pose, path),
            Unavailable = loop.Pending?.Unavailable ?? [],
        };
    }

    private static void WriteEnvelope(Stream file, byte[] body)
    {
        using var writer = new Utf8JsonWriter(file);
        writer.WriteStartObject();
        writer.WriteString("format", Format);
        writer.WriteNumber("version", Version);
        writer.WriteString("sha256", Sha256.Of(body));
        writer.WritePropertyName("loop");
        writer.WriteRawValue(body, skipInputValidation: true);
        writer.WriteEndObject();
    }

    private static JsonElement Open(JsonElement envelope, string path)
    {
        Require.That(envelope.GetProperty("format").GetString() == Format, path, $"is no checkpoint of a loop");
        var version = envelope.GetProperty("version").GetInt32();
        Require.That(version == Version, path, $"is a checkpoint of version {version}, but this release reads version {Version}");
        var loop = envelope.GetProperty("loop");
        var digest = Sha256.Of(sink => sink.Write(JsonMarshal.GetRawUtf8Value(loop)));
        Require.That(digest == envelope.GetProperty("sha256").GetString(), path, $"is damaged: its content does not match its checksum");
        return loop;
    }

    private static void CheckIdentity(SavedLoop loop, LoopIdentity identity, string path)
    {
        void Match(string what, object saved, object expected) =>
            Require.That(saved.Equals(expected), path, $"is of another loop: its {what} is {saved}, but this loop's is {expected}");
        Match("number of states", loop.States, identity.States);
        Match("number of devices", loop.Devices, identity.Devices);
        Match("filter", loop.Filter, identity.Filter);
        Match("seed", loop.Seed, identity.Seed);
    }

    private sealed record SavedLoop(int Seed, string Filter, int States, int Devices, int Cycles)
    {
        public StateEstimate? Estimate { get; init; }

        public IReadOnlyList<double>? LastPrecisions { get; init; }

        public double[]? Innovations { get; init; }

        public PendingWindow? Pending { get; init; }
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UseStringEnumConverter = true)]
    [JsonSerializable(typeof(SavedLoop))]
    private sealed partial class LoopJson : JsonSerializerContext;
}
