using System.Text.Json;

namespace Acuity.Abstractions;

/// <summary>Vectors and matrices in JSON, to the last bit, with their shapes checked as they are read.</summary>
internal static class JsonNumbers
{
    /// <summary>Whether a fault is one that reading JSON of another shape gives.</summary>
    public static bool IsMalformed(Exception fault) =>
        fault is JsonException or FormatException or InvalidOperationException or KeyNotFoundException or ArgumentException;

    public static void WriteNumbers(this Utf8JsonWriter writer, string? name, IEnumerable<double> values)
    {
        if (name is not null)
        {
            writer.WritePropertyName(name);
        }

        writer.WriteStartArray();
        foreach (var value in values)
        {
            writer.WriteNumberValue(value);
        }

        writer.WriteEndArray();
    }

    public static void WriteMatrix(this Utf8JsonWriter writer, string name, Matrix<double> matrix)
    {
        writer.WriteStartArray(name);
        foreach (var row in matrix.EnumerateRows())
        {
            writer.WriteNumbers(null, row);
        }

        writer.WriteEndArray();
    }

    public static double[] ReadNumbers(this JsonElement array) =>
        [.. array.EnumerateArray()
            .Select(item => double.IsFinite(item.GetDouble()) ? item.GetDouble() : throw new FormatException("a number is too large"))];

    public static int[] ReadIndices(this JsonElement array) => [.. array.EnumerateArray().Select(item => item.GetInt32())];

    public static Matrix<double> ReadMatrix(this JsonElement array)
    {
        double[][] rows = [.. array.EnumerateArray().Select(ReadNumbers)];
        var isRectangle = rows.Length > 0 && rows.All(row => row.Length == rows[0].Length);
        return isRectangle
            ? Matrix<double>.Build.DenseOfRowArrays(rows)
            : throw new FormatException("a matrix has rows of different lengths");
    }
}
