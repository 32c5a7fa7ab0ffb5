using System.Runtime.InteropServices;

namespace Acuity.Numerics;

/// <summary>A column-major view of doubles. Copies of the struct, and its blocks, share the storage.</summary>
internal readonly struct Dense
{
    // A pass over a value in memory takes about as long as so many multiplications in a product.
    private const double WorkPerValue = 50;

    private readonly double[] data;
    private readonly int offset;

    public Dense(int rows, int columns)
        : this(new double[checked(rows * columns)], rows, columns)
    {
    }

    public Dense(double[] data, int rows, int columns)
        : this(data, 0, rows, columns, rows) => ArgumentOutOfRangeException.ThrowIfLessThan(data.Length, (long)rows * columns);

    private Dense(double[] data, int offset, int rows, int columns, int stride)
    {
        this.data = data;
        this.offset = offset;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance in memory from one column to the next.</summary>
    public int Stride { get; }

    /// <summary>The transpose, as a factor of a product.</summary>
    public Operand T => new(this, Transposed: true);

    /// <summary>All values, column after column. Not for a block that leaves out rows.</summary>
    public Span<double> Values => Stride == Rows || Columns <= 1
        ? data.AsSpan(offset, Rows * Columns)
        : throw new InvalidOperationException("The view is not contiguous.");

    /// <summary>The first value, for pinning.</summary>
    public ref double Origin => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(data), offset);

    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref data[offset + row + (column * Stride)];
    }

    /// <summary>A view of a dense MathNet matrix, or a copy of any other.</summary>
    public static Dense Of(Matrix<double> matrix) =>
        new(matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray(), matrix.RowCount, matrix.ColumnCount);

    /// <summary>A matrix with arbitrary contents, for one who will write all of it.</summary>
    public static Dense Uninitialized(int rows, int columns) =>
        new(GC.AllocateUninitializedArray<double>(checked(rows * columns)), rows, columns);

    public static Dense Filled(int rows, int columns, double value) =>
        new([.. Enumerable.Repeat(value, checked(rows * columns))], rows, columns);

    public static Dense Identity(int size)
    {
        var identity = new Dense(size, size);
        identity.AddToDiagonal(1);
        return identity;
    }

    /// <summary>Every long pass over a large matrix goes column by column, so this is where it can be abandoned.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<double> Column(int column)
    {
        SolveContext.ThrowIfAbandoned(Rows * WorkPerValue);
        return data.AsSpan(offset + (column * Stride), Rows);
    }

    public bool IsSameView(Dense other) =>
        data == other.data && offset == other.offset && Rows == other.Rows && Columns == other.Columns && Stride == other.Stride;

    public Dense Block(int row, int column, int rows, int columns)
    {
        // The kernels trust a view's extent, so this is the check that keeps them inside the array.
        if ((row | column | rows | columns) < 0 || row + rows > Rows || column + columns > Columns)
        {
            throw new ArgumentException("The block lies outside the matrix.");
        }

        return new(data, rows == 0 || columns == 0 ? 0 : offset + row + (column * Stride), rows, columns, rows == 0 ? 0 : Stride);
    }

    /// <summary>A stretch of a contiguous view's values, as a matrix of another shape.</summary>
    public Dense Reshape(int first, int rows, int columns)
    {
        Shapes.Match((first | rows | columns) >= 0 && first + ((long)rows * columns) <= Values.Length);
        return new(data, offset + first, rows, columns, rows);
    }

    public Dense RowRange(int first, int count) => Block(first, 0, count, Columns);

    public Dense RowsFrom(int first) => RowRange(first, Rows - first);

    public Dense ColumnRange(int first, int count) => Block(0, first, Rows, count);

    public Dense ColumnsFrom(int first) => ColumnRange(first, Columns - first);

    public Dense Corner(int first) => Block(first, first, Rows - first, Columns - first);

    public void Clear()
    {
        for (var j = 0; j < Columns; j++)
        {
            Column(j).Clear();
        }
    }

    public void CopyTo(Dense target)
    {
        for (var j = 0; j < Columns; j++)
        {
            Column(j).CopyTo(target.Column(j));
        }
    }

    public Dense Clone()
    {
        var copy = Uninitialized(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    /// <summary>A MathNet matrix, which shares the storage where this view covers all of it.</summary>
    public Matrix<double> ToMatrix() =>
        new MathNet.Numerics.LinearAlgebra.Double.DenseMatrix(Rows, Columns, data.Length == Rows * Columns ? data : Clone().data);
}
