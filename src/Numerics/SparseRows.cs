namespace Acuity.Numerics;

/// <summary>The pattern of a sparse matrix, as compressed rows. Its values are kept beside it, one for each entry.</summary>
/// <param name="starts">The first entry of each row, and last the number of entries.</param>
/// <param name="columns">The column of each entry.</param>
internal sealed class SparseRows(int[] starts, int[] columns)
{
    public int Count => starts.Length - 1;

    public int EntryCount => columns.Length;

    /// <summary>The columns of a row's entries.</summary>
    public ReadOnlySpan<int> this[int row] => columns.AsSpan(EntriesOf(row));

    /// <summary>A pattern from a function that adds the columns of a row to a list.</summary>
    public static SparseRows Of(int rows, Action<int, List<int>> addColumns)
    {
        var starts = new int[rows + 1];
        List<int> columns = [];
        for (var row = 0; row < rows; row++)
        {
            addColumns(row, columns);
            starts[row + 1] = columns.Count;
        }

        return new SparseRows(starts, [.. columns]);
    }

    public Range EntriesOf(int row) => starts[row]..starts[row + 1];

    /// <summary>A x, for these values of the entries.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double[] Times(double[] values, ReadOnlySpan<double> x)
    {
        var product = new double[Count];
        for (var row = 0; row < product.Length; row++)
        {
            var sum = 0.0;
            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                sum += values[entry] * x[columns[entry]];
            }

            product[row] = sum;
        }

        return product;
    }

    /// <summary>Aᵀy, for these values of the entries and so many columns.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double[] TransposedTimes(double[] values, ReadOnlySpan<double> y, int width)
    {
        var product = new double[width];
        for (var row = 0; row < Count; row++)
        {
            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                product[columns[entry]] += values[entry] * y[row];
            }
        }

        return product;
    }

    [MethodImpl(AggressiveOptimization)]
    public SparseRows Transposed(int width)
    {
        var firsts = new int[width + 1];
        foreach (var column in columns)
        {
            firsts[column + 1]++;
        }

        for (var column = 0; column < width; column++)
        {
            firsts[column + 1] += firsts[column];
        }

        int[] next = [.. firsts];
        var rows = new int[columns.Length];
        for (var row = 0; row < Count; row++)
        {
            foreach (var column in this[row])
            {
                rows[next[column]] = row;
                next[column]++;
            }
        }

        return new SparseRows(firsts, rows);
    }
}
