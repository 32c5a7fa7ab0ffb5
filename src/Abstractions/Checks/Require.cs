using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Acuity.Abstractions;

/// <summary>Input checks, worded for users.</summary>
internal static class Require
{
    public static void That(bool condition, string place, FormattableString cause)
    {
        if (!condition)
        {
            throw new InputException(place, Invariant(cause));
        }
    }

    public static T NotNull<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null)
        where T : class?
    {
        ArgumentNullException.ThrowIfNull(value, name);
        return value;
    }

    public static double Positive(double value, string place) =>
        value is > 0 and <= Limits.Magnitude
            ? value
            : throw new InputException(place, Invariant($"must be a positive number up to {Limits.Magnitude}, but is {value}"));

    public static double Between(double value, double least, double most, string place) =>
        value >= least && value <= most
            ? value
            : throw new InputException(place, Invariant($"must be between {least} and {most}, but is {value}"));

    public static int Between(int value, int least, int most, string place) => (int)Between((double)value, least, most, place);

    public static void Cells(long rows, long columns, string place) =>
        That((double)rows * columns <= Limits.Cells, place, $"{rows} × {columns} values are more than the limit of {Limits.Cells:N0}");

    public static void Size(int actual, int expected, string place, string what) =>
        That(actual == expected, place, $"has {actual} {what}, but {expected} are needed");

    /// <summary>So many names, of which none is blank or repeated. Null stays null.</summary>
    public static string[]? Names(IReadOnlyList<string>? names, int count, string place)
    {
        Size(names?.Count ?? count, count, place, "names");
        HashSet<string> seen = [];
        foreach (var name in names ?? [])
        {
            That(!string.IsNullOrWhiteSpace(name), place, $"has a name that is blank");
            That(seen.Add(name.Trim()), place, $"has the name {Wording.Quote(name)} more than once");
        }

        return names?.ToArray();
    }

    public static Matrix<double> Shape(Matrix<double> matrix, int rows, int columns, string place)
    {
        ArgumentNullException.ThrowIfNull(matrix, place);
        That(
            matrix.RowCount == rows && matrix.ColumnCount == columns,
            place,
            $"is {matrix.RowCount} × {matrix.ColumnCount}, but must be {rows} × {columns}");
        return Finite(matrix, place);
    }

    public static Matrix<double> Finite(Matrix<double> matrix, string place)
    {
        ArgumentNullException.ThrowIfNull(matrix, place);
        if (matrix.Storage is DiagonalMatrixStorage<double> diagonal && FirstUnusable(diagonal.Data) < 0)
        {
            return matrix;
        }

        var values = matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();
        var at = FirstUnusable(values);
        return at < 0
            ? matrix
            : throw Unusable(values[at], Invariant($"{place}, row {(at % matrix.RowCount) + 1}, column {(at / matrix.RowCount) + 1}"));
    }

    /// <summary>As for <see cref="Finite(Matrix{double}, string)"/>, but NaN stands for a gap.</summary>
    public static void FiniteOrGaps(Matrix<double> matrix, string place)
    {
        ArgumentNullException.ThrowIfNull(matrix, place);
        var values = matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();
        if (FirstUnusable(values) >= 0 && Array.Exists(values, value => Math.Abs(value) > Limits.Magnitude))
        {
            Finite(matrix.Map(value => double.IsNaN(value) ? 0 : value), place);
        }
    }

    public static Vector<double> Finite(Vector<double> vector, string place)
    {
        ArgumentNullException.ThrowIfNull(vector, place);
        var at = FirstUnusable(vector.AsArray() ?? vector.ToArray());
        return at < 0 ? vector : throw Unusable(vector[at], Invariant($"{place}, value {at + 1}"));
    }

    /// <summary>The index of the first value that is NaN, infinite or beyond <see cref="Limits.Magnitude"/>, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstUnusable(ReadOnlySpan<double> values)
    {
        var limit = System.Numerics.Vector.Create(Limits.Magnitude);
        var blocks = MemoryMarshal.Cast<double, System.Numerics.Vector<double>>(values);
        var usable = 0;
        while (usable < blocks.Length && System.Numerics.Vector.LessThanOrEqualAll(System.Numerics.Vector.Abs(blocks[usable]), limit))
        {
            usable++;
        }

        for (var i = usable * System.Numerics.Vector<double>.Count; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) <= Limits.Magnitude))
            {
                return i;
            }
        }

        return -1;
    }

    public static InputException Unusable(double value, string place) =>
        new(place, double.IsFinite(value)
            ? Invariant($"{value} is beyond the limit of {Limits.Magnitude}; use other units")
            : Invariant($"is {value}, but a finite number is needed"));
}
