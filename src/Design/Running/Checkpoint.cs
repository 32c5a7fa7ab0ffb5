using System.Buffers;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace Acuity.Design;

/// <summary>What a loop must have in common with the one that was saved.</summary>
internal sealed record LoopIdentity(int Seed, string Filter, int? States, int? Devices);

/// <summary>The file that a loop is saved in. The manual's page on pipelines gives its format.</summary>
internal static class Checkpoint
{
    private const string Format = "acuity-loop";
    private const int Version = 1;

    public static void Write(string path, LoopIdentity identity, LoopState state)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(body))
        {
            WriteLoop(writer, identity, state);
        }

        AtomicFile.WriteAll(new OutputFile(path, file => WriteEnvelope(file, body.WrittenSpan)));
    }

    /// <param name="path">The file.</param>
    /// <param name="identity">The loop that is to take it up.</param>
    /// <param name="pose">Poses a pending window again, without some sensors.</param>
    public static LoopState Read(string path, LoopIdentity identity, Func<WindowContext, int[], DesignProblem> pose)
    {
        LoopState state;
        PendingWindow? pending;
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(path));
            var loop = Open(document.RootElement, path);
            CheckIdentity(loop, identity, path);
            var estimate = loop.TryGetProperty("estimate", out var saved)
                ? StateEstimateConverter.FromJson(saved, JsonNamingPolicy.CamelCase)
                : null;
            state = new LoopState(loop.GetProperty("cycles").GetInt32(), estimate)
            {
                LastPrecisions = loop.TryGetProperty("lastPrecisions", out var last) ? last.ReadNumbers() : null,
                Innovations = loop.TryGetProperty("innovations", out var watch) ? ReadWatch(watch) : default,
            };
            pending = loop.TryGetProperty("pending", out var window) ? PendingWindow.Read(window) : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read: {fault.Message}");
        }
        catch (Exception fault) when (JsonNumbers.IsMalformed(fault))
        {
            throw new InputException(path, $"is damaged, or is no checkpoint: {fault.Message}");
        }

        return pending is null
            ? state
            : state with { Pending = pending.Pose(state.Cycles + 1, pose, path), Unavailable = pending.Unavailable };
    }

    private static InnovationWatch ReadWatch(JsonElement json) => json.ReadNumbers() is [var scores, var windows, var readings]
        ? new InnovationWatch(scores, windows, readings)
        : throw new FormatException("its innovations need three numbers");

    private static void WriteEnvelope(Stream file, ReadOnlySpan<byte> body)
    {
        using var writer = new Utf8JsonWriter(file);
        writer.WriteStartObject();
        writer.WriteString("format", Format);
        writer.WriteNumber("version", Version);
        writer.WriteString("sha256", Convert.ToHexStringLower(SHA256.HashData(body)));
        writer.WritePropertyName("loop");
        writer.WriteRawValue(body, skipInputValidation: true);
        writer.WriteEndObject();
    }

    private static void WriteLoop(Utf8JsonWriter writer, LoopIdentity identity, LoopState state)
    {
        writer.WriteStartObject();
        writer.WriteNumber("seed", identity.Seed);
        writer.WriteString("filter", identity.Filter);
        writer.WriteNumber("states", identity.States ?? 0);
        writer.WriteNumber("devices", identity.Devices ?? 0);
        writer.WriteNumber("cycles", state.Cycles);
        if (state.Estimate is not null)
        {
            writer.WritePropertyName("estimate");
            StateEstimateConverter.ToJson(writer, state.Estimate, JsonNamingPolicy.CamelCase);
        }

        if (state.LastPrecisions is not null)
        {
            writer.WriteNumbers("lastPrecisions", state.LastPrecisions);
        }

        writer.WriteNumbers("innovations", [state.Innovations.Scores, state.Innovations.Windows, state.Innovations.Readings]);
        if (state.Pending is { } plan)
        {
            writer.WritePropertyName("pending");
            new PendingWindow(plan.Forecast, plan.Design, plan.Precisions, plan.Ratio, state.Unavailable) { Fallback = plan.Fallback }
                .Write(writer);
        }

        writer.WriteEndObject();
    }

    private static JsonElement Open(JsonElement envelope, string path)
    {
        Require.That(envelope.GetProperty("format").GetString() == Format, path, $"is no checkpoint of a loop");
        var version = envelope.GetProperty("version").GetInt32();
        Require.That(version == Version, path, $"is a checkpoint of version {version}, but this release reads version {Version}");
        var loop = envelope.GetProperty("loop");
        var digest = Convert.ToHexStringLower(SHA256.HashData(JsonMarshal.GetRawUtf8Value(loop)));
        Require.That(digest == envelope.GetProperty("sha256").GetString(), path, $"is damaged: its content does not match its checksum");
        return loop;
    }

    private static void CheckIdentity(JsonElement loop, LoopIdentity identity, string path)
    {
        void Match(string name, string what, object expected)
        {
            var saved = loop.GetProperty(name).ToString();
            Require.That(
                saved == Invariant($"{expected}"), path, $"is of another loop: its {what} is {saved}, but this loop's is {expected}");
        }

        Match("states", "number of states", identity.States ?? 0);
        Match("devices", "number of devices", identity.Devices ?? 0);
        Match("filter", "filter", identity.Filter);
        Match("seed", "seed", identity.Seed);
    }
}
