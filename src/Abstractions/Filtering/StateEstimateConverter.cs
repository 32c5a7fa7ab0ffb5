using System.Text.Json;
using System.Text.Json.Serialization;

namespace Acuity.Abstractions;

/// <summary>Writes a <see cref="StateEstimate"/> as its mean, the rows of its factor, its step and its kind, and reads it back.</summary>
public sealed partial class StateEstimateConverter : JsonConverter<StateEstimate>
{
    /// <inheritdoc/>
    public override StateEstimate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var saved = JsonSerializer.Deserialize(ref reader, ContextFor(options).SavedEstimate)!;
        var factor = MatrixOf(saved.Factor);
        return factor.RowCount == saved.Mean.Length && saved.Mean.All(double.IsFinite)
            ? new(Vector<double>.Build.Dense(saved.Mean), factor) { Step = saved.Step, IsEnsemble = saved.IsEnsemble }
            : throw new JsonException("The estimate is malformed: it needs a finite mean, and a row of its factor for each state.");
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, StateEstimate value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(value);
        var saved = new SavedEstimate(value.Mean.ToArray(), value.Factor.ToRowArrays(), value.Step, value.IsEnsemble);
        JsonSerializer.Serialize(writer, saved, ContextFor(options).SavedEstimate);
    }

    internal static Matrix<double> MatrixOf(double[][] rows) =>
        rows.Length > 0 && rows.All(row => row?.Length == rows[0]?.Length && row?.All(double.IsFinite) == true)
            ? Matrix<double>.Build.DenseOfRowArrays(rows)
            : throw new JsonException("A matrix is malformed: it needs finite rows of one length.");

    private static EstimateJson ContextFor(JsonSerializerOptions options) => new(new JsonSerializerOptions
    {
        PropertyNamingPolicy = Require.NotNull(options).PropertyNamingPolicy,
        PropertyNameCaseInsensitive = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    });

    private sealed record SavedEstimate(double[] Mean, double[][] Factor, int Step, bool IsEnsemble);

    [JsonSerializable(typeof(SavedEstimate))]
    private sealed partial class EstimateJson : JsonSerializerContext;
}
