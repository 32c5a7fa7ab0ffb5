using System.Text.Json;
using System.Text.Json.Serialization;

namespace Acuity.Abstractions;

/// <summary>Writes a <see cref="StateEstimate"/> as its mean, the rows of its factor, its step and its kind, and reads it back.</summary>
public sealed class StateEstimateConverter : JsonConverter<StateEstimate>
{
    /// <inheritdoc/>
    public override StateEstimate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        using var document = JsonDocument.ParseValue(ref reader);
        try
        {
            return FromJson(document.RootElement, options.PropertyNamingPolicy);
        }
        catch (Exception fault) when (JsonNumbers.IsMalformed(fault))
        {
            throw new JsonException($"The estimate is malformed: {fault.Message}", fault);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, StateEstimate value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(options);
        ToJson(writer, value, options.PropertyNamingPolicy);
    }

    internal static void ToJson(Utf8JsonWriter writer, StateEstimate estimate, JsonNamingPolicy? naming)
    {
        string Name(string name) => naming?.ConvertName(name) ?? name;
        writer.WriteStartObject();
        writer.WriteNumbers(Name(nameof(StateEstimate.Mean)), estimate.Mean);
        writer.WriteMatrix(Name(nameof(StateEstimate.Factor)), estimate.Factor);
        writer.WriteNumber(Name(nameof(StateEstimate.Step)), estimate.Step);
        writer.WriteBoolean(Name(nameof(StateEstimate.IsEnsemble)), estimate.IsEnsemble);
        writer.WriteEndObject();
    }

    internal static StateEstimate FromJson(JsonElement json, JsonNamingPolicy? naming)
    {
        JsonElement Member(string name) =>
            json.EnumerateObject()
                .FirstOrDefault(member => member.Name.Equals(naming?.ConvertName(name) ?? name, StringComparison.OrdinalIgnoreCase))
                is { Value.ValueKind: not JsonValueKind.Undefined } found ? found.Value : throw new FormatException($"it has no {name}");
        var mean = Vector<double>.Build.Dense(Member(nameof(StateEstimate.Mean)).ReadNumbers());
        var factor = Member(nameof(StateEstimate.Factor)).ReadMatrix();
        return new StateEstimate(
            mean, factor.RowCount == mean.Count ? factor : throw new FormatException("its factor needs a row for each state"))
        {
            Step = Member(nameof(StateEstimate.Step)).GetInt32(),
            IsEnsemble = Member(nameof(StateEstimate.IsEnsemble)).GetBoolean(),
        };
    }
}
