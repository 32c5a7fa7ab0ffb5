namespace Acuity.Formats;

/// <summary>The order of a model's states. The first names that are met set it, and every later table is put into it.</summary>
internal sealed class StateOrder
{
    public IReadOnlyList<string>? Names { get; private set; }

    public void Adopt(IReadOnlyList<string>? names) => Names ??= names is null || Binding.IsNumbering(names) ? null : names;

    public double[] Vector(Field field)
    {
        var column = field.Column();
        var ordered = field.Placing(() => field.Binding().Rows(column, Names));
        Adopt(ordered.RowLabels);
        return ordered.Values.ToColumnMajorArray();
    }

    public Matrix<double> Square(Field field)
    {
        var square = field.Square(Names);
        Adopt(Binding.NamesOf(square));
        return square.Values;
    }

    /// <summary>A covariance in full, or as its diagonal, or as a number times the identity.</summary>
    public Matrix<double> Covariance(Field field, int size)
    {
        var given = field.Matrix();
        if (given is { RowCount: 1, ColumnCount: 1 })
        {
            return Matrix<double>.Build.Diagonal(size, size, given[0, 0]);
        }

        var isDiagonal = given.RowCount * given.ColumnCount == size && Math.Min(given.RowCount, given.ColumnCount) == 1;
        return isDiagonal ? Matrix<double>.Build.DiagonalOfDiagonalArray(Vector(field)) : Square(field);
    }
}
