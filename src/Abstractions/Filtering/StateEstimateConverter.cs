using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Acuity.Abstractions;

/// <summary>
/// Writes a <see cref="StateEstimate"/> as its mean, the rows of its factor, its step and its kind, and reads it back. A diagonal factor of
/// over 1,000 states is written as its diagonal, beside a factor with no rows.
/// </summary>
public sealed partial class StateEstimateConverter : JsonConverter<StateEstimate>
{
    private const int LargestWrittenWhole = 1000;

    /// <inheritdoc/>
    public override StateEstimate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var saved = JsonSerializer.Deserialize(ref reader, ContextFor(options).SavedEstimate)!;
        var factor = saved is { Factor: [], Diagonal: { } diagonal } && diagonal.All(double.IsFinite)
            ? Matrix<double>.Build.DiagonalOfDiagonalArray(diagonal)
            : MatrixOf(saved.Factor);
        return factor.RowCount == saved.Mean.Length && saved.Mean.All(double.IsFinite)
            ? new(Vector<double>.Build.Dense(saved.Mean), factor) { Step = saved.Step, IsEnsemble = saved.IsEnsemble }
            : throw new JsonException("The estimate is malformed: it needs a finite mean, and a row of its factor for each state.");
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, StateEstimate value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(value);
        var factor = value.Factor;
        var isLarge = factor.RowCount > LargestWrittenWhole && factor.RowCount == factor.ColumnCount;
        var diagonal = isLarge ? (factor.Storage as DiagonalMatrixStorage<double>)?.Data : null;
        var rows = diagonal is null ? factor.ToRowArrays() : [];
        var saved = new SavedEstimate(value.Mean.ToArray(), rows, value.Step, value.IsEnsemble, diagonal);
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
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    });

    private sealed record SavedEstimate(double[] Mean, double[][] Factor, int Step, bool IsEnsemble, double[]? Diagonal = null);

    [JsonSerializable(typeof(SavedEstimate))]
    private sealed partial class EstimateJson : JsonSerializerContext;
}
