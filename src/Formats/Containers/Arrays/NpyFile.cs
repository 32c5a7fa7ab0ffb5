namespace Acuity.Formats;

/// <summary>NumPy's .npy format. The first dimension gives the rows; with more than two, the others are a grid.</summary>
internal static class NpyFile
{
    // Rows are read in bands and transposed. A band is at least one cache line high, and otherwise about this many values.
    private const int BandValues = 1 << 17;
    private const int LeastBandRows = 8;

    /// <summary>Reads an array. A mask is a second array of the same shape, which is true where the first has a gap.</summary>
    public static Cells Read(Stream stream, string path, TableKind kind, Stream? mask = null)
    {
        var header = NpyHeader.Read(stream, path);
        Require.That(!header.IsOfTruths, path, $"must hold plain numbers, such as float32, float64 or integers");
        var values = ReadToEnd(stream, header, path);
        var hidden = mask is null ? 0 : Hide(values, header, mask, path);
        var cells = header.IsOfAGrid ? AsGrid(values, header, path, kind) : new Cells(path, values);
        if (hidden is null)
        {
            cells.Remarks.Warnings.Add($"{path}: the array 'mask' beside it is left out, since it is not true or false for each value.");
        }
        else if (hidden > 0)
        {
            cells.Remarks.Warnings.Add($"{path}: the array 'mask' beside it makes gaps of {Wording.Count(hidden.Value, "value")}.");
        }

        return cells;
    }

    /// <summary>Unpacks an array, once its header has shown it to be within the limit.</summary>
    public static Stream Unpack(UnpackedStream packed, string path)
    {
        Count(NpyHeader.Read(packed, path), path);
        packed.Position = 0;
        return packed.ToMemory();
    }

    /// <summary>Reads the values that a header declares, with a row for each step along the first dimension.</summary>
    public static Dense ReadValues(Stream stream, NpyHeader header, string path)
    {
        var count = (int)Count(header, path);
        var rows = (int)header.Shape.FirstOrDefault(1);
        var values = LargeTables.Uninitialized(rows, count / rows);
        ReadInto(stream, header, values);
        var isGridOutOfOrder = header.IsFortranOrder && header.IsOfAGrid;
        return isGridOutOfOrder ? values.PickColumns(Lists.Of(values.Columns, Grid(header).FortranOffset)) : values;
    }

    /// <summary>Fills whole columns of a matrix.</summary>
    public static void ReadInto(Stream stream, NpyHeader header, Dense values)
    {
        if (header.IsFortranOrder)
        {
            header.Type.Read(stream, values.Values);
        }
        else
        {
            ReadByRows(stream, header.Type, values);
        }
    }

    /// <summary>A cell is named by its indices from 0, and mapped by its last two.</summary>
    public static Cells AsGrid(Dense values, NpyHeader header, string path, TableKind kind)
    {
        Require.That(kind != TableKind.Matrix, path, $"is {Shape(header)}, but a matrix has two dimensions");
        var grid = Grid(header);
        var cells = GridShape.Unmasked(values);
        var last = grid.Rank - 1;
        var places = new Coordinates(
            [.. cells.Select(cell => (double)grid.Index(cell, last))],
            [.. cells.Select(cell => (double)grid.Index(cell, last - 1))],
            IsGeographic: false);
        string Name(int cell) => "cell_" + string.Join('_', Enumerable.Range(0, grid.Rank).Select(axis => grid.Index(cell, axis)));
        return GridShape.ToCells(path, values, cells, Array.ConvertAll(cells, Name), places, timeline: null);
    }

    private static double Count(NpyHeader header, string path)
    {
        var count = header.Shape.Aggregate(1.0, (product, length) => product * length);
        Require.That(count > 0, path, $"holds no numbers");
        Require.That(count <= Limits.Cells, path, $"declares {Shape(header)} values, more than the limit of {Limits.Cells:N0}");
        return count;
    }

    private static string Shape(NpyHeader header) => string.Join(" × ", header.Shape.Select(length => Invariant($"{length}")));

    private static Dense ReadToEnd(Stream stream, NpyHeader header, string path)
    {
        var needed = (long)Count(header, path) * header.Type.Size;
        var held = stream.Length - stream.Position;
        Require.That(held == needed, path, $"declares {Shape(header)} values, which take {needed} bytes, but holds {held}");
        return ReadValues(stream, header, path);
    }

    /// <summary>How many values the mask hides; null if it does not fit. A single one is NumPy's sign that nothing is masked.</summary>
    private static int? Hide(Dense values, NpyHeader header, Stream mask, string path)
    {
        var own = NpyHeader.Read(mask, $"{path}, its mask");
        if (!own.IsOfTruths || !own.Shape.SequenceEqual(header.Shape))
        {
            return own.Shape.Length == 0 ? 0 : null;
        }

        var truths = ReadToEnd(mask, own, $"{path}, its mask").Values;
        var hidden = 0;
        for (var k = 0; k < truths.Length; k++)
        {
            if (truths[k] != 0)
            {
                values.Values[k] = double.NaN;
                hidden++;
            }
        }

        return hidden;
    }

    private static GridShape Grid(NpyHeader header) => new([.. header.Shape.Skip(1).Select(length => (int)length)]);

    private static void ReadByRows(Stream stream, BinaryNumbers type, Dense values)
    {
        var height = Math.Min(values.Rows, Math.Max(LeastBandRows, BandValues / values.Columns));
        var buffer = new Dense(values.Columns, height);
        for (var first = 0; first < values.Rows; first += height)
        {
            var band = buffer.ColumnRange(0, Math.Min(height, values.Rows - first));
            type.Read(stream, band.Values);
            LargeTables.Transpose(band, values.RowRange(first, band.Columns));
        }
    }
}
