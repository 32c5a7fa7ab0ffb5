namespace Acuity.Formats;

/// <summary>NumPy's .npy format. The first dimension gives the rows; with more than two, the others are a grid.</summary>
internal static class NpyFile
{
    // Rows are read in bands and transposed. A band is at least one cache line high, and otherwise about this many values.
    private const int BandValues = 1 << 17;
    private const int LeastBandRows = 8;

    public static Cells Read(Stream stream, string path, TableKind kind)
    {
        var header = NpyHeader.Read(stream, path);
        var shape = string.Join(" × ", header.Shape.Select(length => Invariant($"{length}")));
        var count = header.Shape.Aggregate(1.0, (product, length) => product * length);
        Require.That(count > 0, path, $"holds no numbers");
        Require.That(count <= Limits.Cells, path, $"declares {shape} values, more than the limit of {Limits.Cells:N0}");
        var needed = (long)count * header.Type.Size;
        var held = stream.Length - stream.Position;
        Require.That(held == needed, path, $"declares {shape} values, which take {needed} bytes, but holds {held}");

        var isGrid = header.Shape.Length > 2;
        Require.That(!isGrid || kind != TableKind.Matrix, path, $"is {shape}, but a matrix has two dimensions");
        var rows = (int)header.Shape.FirstOrDefault(1);
        var values = new Dense(rows, (int)count / rows);
        if (header.IsFortranOrder)
        {
            header.Type.Read(stream, values.Values);
        }
        else
        {
            ReadByRows(stream, header.Type, values);
        }

        return isGrid ? AsGrid(values, header, path) : new Cells(path, values);
    }

    private static void ReadByRows(Stream stream, BinaryNumbers type, Dense values)
    {
        var height = Math.Min(values.Rows, Math.Max(LeastBandRows, BandValues / values.Columns));
        var buffer = new Dense(values.Columns, height);
        for (var first = 0; first < values.Rows; first += height)
        {
            var band = buffer.ColumnRange(0, Math.Min(height, values.Rows - first));
            type.Read(stream, band.Values);
            band.TransposeTo(values.RowRange(first, band.Columns));
        }
    }

    /// <summary>A cell is named by its indices from 0, and mapped by its last two.</summary>
    private static Cells AsGrid(Dense values, NpyHeader header, string path)
    {
        var grid = new GridShape([.. header.Shape.Skip(1).Select(length => (int)length)]);
        if (header.IsFortranOrder)
        {
            values = values.PickColumns([.. Enumerable.Range(0, values.Columns).Select(grid.FortranOffset)]);
        }

        var cells = GridShape.Unmasked(values);
        var last = grid.Rank - 1;
        var places = new Coordinates(
            [.. cells.Select(cell => (double)grid.Index(cell, last))],
            [.. cells.Select(cell => (double)grid.Index(cell, last - 1))],
            IsGeographic: false);
        string Name(int cell) => "cell_" + string.Join('_', Enumerable.Range(0, grid.Rank).Select(axis => grid.Index(cell, axis)));
        return GridShape.ToCells(path, values, cells, Array.ConvertAll(cells, Name), places, times: null);
    }
}
