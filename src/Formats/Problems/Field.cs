using System.Text.Json;

namespace Acuity.Formats;

/// <summary>One value of a problem file, which knows its place.</summary>
internal sealed class Field(JsonElement value, string path, ProblemContext context)
{
    /// <summary>Reads a JSON string, whose escapes may spell no valid text.</summary>
    public static string Decode(Func<string?> read, string path, ProblemContext context)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw context.Fault(path, $"holds text that is not valid Unicode");
        }
    }

    public Fields Object() =>
        value.ValueKind == JsonValueKind.Object ? new Fields(value, path, context) : throw Mismatch("an object in braces");

    public IEnumerable<Field> Items() => value.ValueKind == JsonValueKind.Array
        ? value.EnumerateArray().Select((item, index) => new Field(item, Invariant($"{path}, item {index + 1}"), context))
        : throw Mismatch("an array");

    public string Text() =>
        value.ValueKind == JsonValueKind.String ? Decode(value.GetString, path, context) : throw Mismatch("text in quotes");

    public string Choice(params string[] known) =>
        Array.Find(known, name => name.Equals(Text().Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw context.Fault(path, $"{InputFile.Quote(Text())} is not known. {Fields.Suggest(Text(), known)}");

    public bool Boolean() =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : throw Mismatch("true or false");

    public double Number() => AsNumber(value, path) ?? throw Mismatch("a number");

    public int Integer() => Number() is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
        ? (int)number
        : throw Mismatch(Invariant($"a whole number up to {int.MaxValue:N0}"));

    public Matrix<double> Matrix() => Table().Values;

    /// <summary>A number, an array of numbers (one column), an array of rows, or the path of a table.</summary>
    public Table Table(TableKind kind = TableKind.Matrix, double? ifNull = null) => value.ValueKind switch
    {
        _ when AsNumber(value, path) is { } number => new(Matrix<double>.Build.Dense(1, 1, number)),
        JsonValueKind.String => context.Table(path, Text(), kind),
        JsonValueKind.Array when value.GetArrayLength() > 0 => new(Inline(ifNull)),
        _ => throw Mismatch("a number, an array of them, or the path of a table"),
    };

    /// <summary>One row or one column. Values that carry exactly the expected names are put in the order of those.</summary>
    public double[] Vector(IReadOnlyList<string>? expected = null, double? ifNull = null)
    {
        var table = Table(TableKind.Matrix, ifNull);
        if (table.Values is { RowCount: > 1, ColumnCount: > 1 })
        {
            var hint = table.Values.ColumnCount == 2 && value.ValueKind == JsonValueKind.String
                ? ". If its commas are decimal marks, say --decimal comma"
                : "";
            throw context.Fault(path, $"is {table.Values.RowCount} × {table.Values.ColumnCount}, but must be one row or one column{hint}");
        }

        var values = table.Values.ToColumnMajorArray();
        var names = table.Values.RowCount == 1 ? table.ColumnNames : table.RowLabels;
        if (names is null || expected is null || names.Count != expected.Count || names.Distinct().Count() < names.Count)
        {
            return values;
        }

        var byName = names.Zip(values).ToDictionary();
        return byName.Keys.ToHashSet().SetEquals(expected) ? [.. expected.Select(name => byName[name])] : values;
    }

    private double? AsNumber(JsonElement element, string place) => element.ValueKind switch
    {
        JsonValueKind.Number when element.TryGetDouble(out var number) && double.IsFinite(number) => number,
        JsonValueKind.String when Decode(element.GetString, place, context).Trim() is var text
            && !text.Contains(',', StringComparison.Ordinal) && NumberStyle.Point.TryParse(text, out var number) => number,
        _ => null,
    };

    private Matrix<double> Inline(double? ifNull)
    {
        var nested = value[0].ValueKind == JsonValueKind.Array;
        var width = nested ? value[0].GetArrayLength() : 1;
        foreach (var (row, item) in value.EnumerateArray().Index())
        {
            if (nested && (item.ValueKind != JsonValueKind.Array || item.GetArrayLength() != width || width == 0))
            {
                throw context.Fault(
                    Invariant($"{path}, row {row + 1}"), $"must be an array of {(width == 0 ? "" : Invariant($"{width} "))}numbers");
            }
        }

        var cells = nested ? value.EnumerateArray().SelectMany(row => row.EnumerateArray()) : value.EnumerateArray();
        string Place(int at) => nested
            ? Invariant($"{path}, row {(at / width) + 1}, column {(at % width) + 1}")
            : Invariant($"{path}, value {at + 1}");
        double[] numbers = [.. cells.Select((cell, at) => AsNumber(cell, path)
            ?? (cell.ValueKind == JsonValueKind.Null ? ifNull : null)
            ?? throw new Field(cell, Place(at), context).Mismatch("a number"))];
        return Matrix<double>.Build.DenseOfRowMajor(value.GetArrayLength(), width, numbers);
    }

    private InputException Mismatch(string wanted) =>
        context.Fault(path, $"must be {wanted}, but is {InputFile.Quote(value.GetRawText())}");
}
