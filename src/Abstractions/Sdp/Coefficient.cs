namespace Acuity.Abstractions;

/// <summary>An entry of a symmetric matrix, indexed from 0. It stands for its mirror image too; repeated entries add up.</summary>
/// <param name="Row">The row, in either triangle.</param>
/// <param name="Column">The column.</param>
/// <param name="Value">The value.</param>
public readonly record struct MatrixEntry(int Row, int Column, double Value);

/// <summary>A symmetric matrix in one block of an <see cref="SdpProblem"/>: sparse, dense or rank-one.</summary>
public abstract class Coefficient
{
    private protected Coefficient()
    {
    }

    /// <summary>The entries of one triangle, whatever the storage.</summary>
    public abstract IEnumerable<MatrixEntry> Entries { get; }

    internal abstract bool Fits(int size);

    private protected static IEnumerable<MatrixEntry> NonzeroLowerTriangle(int size, Func<int, int, double> at) =>
        from column in Enumerable.Range(0, size)
        from row in Enumerable.Range(column, size - column)
        let value = at(row, column)
        where value != 0
        select new MatrixEntry(row, column, value);
}

/// <summary>A coefficient given by its nonzero entries.</summary>
/// <param name="entries">The entries, each pair of mirror images once.</param>
public sealed class SparseCoefficient(params IReadOnlyList<MatrixEntry> entries) : Coefficient
{
    private readonly IReadOnlyList<MatrixEntry> entries = Require.NotNull(entries);

    /// <inheritdoc/>
    public override IEnumerable<MatrixEntry> Entries => entries;

    internal override bool Fits(int size) =>
        entries.All(entry => (uint)entry.Row < size && (uint)entry.Column < size && Math.Abs(entry.Value) <= Limits.Magnitude);
}

/// <summary>A coefficient given in full.</summary>
/// <param name="matrix">A symmetric matrix, of which the lower triangle is read.</param>
public sealed class DenseCoefficient(Matrix<double> matrix) : Coefficient
{
    /// <summary>The matrix, of which the lower triangle counts.</summary>
    public Matrix<double> Matrix { get; } = Require.Finite(matrix, "coefficient");

    /// <inheritdoc/>
    public override IEnumerable<MatrixEntry> Entries => NonzeroLowerTriangle(Matrix.RowCount, Matrix.At);

    internal override bool Fits(int size) => Matrix.RowCount == size && Matrix.ColumnCount == size;
}

/// <summary>The coefficient w·v vᵀ.</summary>
/// <param name="vector">v.</param>
/// <param name="weight">w.</param>
public sealed class RankOneCoefficient(Vector<double> vector, double weight = 1) : Coefficient
{
    /// <summary>v.</summary>
    public Vector<double> Vector { get; } = Require.Finite(vector, "coefficient");

    /// <summary>w.</summary>
    public double Weight { get; } = weight;

    /// <inheritdoc/>
    public override IEnumerable<MatrixEntry> Entries =>
        NonzeroLowerTriangle(Vector.Count, (row, column) => Weight * Vector[row] * Vector[column]);

    internal override bool Fits(int size) => Vector.Count == size && Math.Abs(Weight) <= Limits.Magnitude;
}
