namespace Acuity.Models;

/// <summary>A matrix that multiplies spans without allocating.</summary>
internal sealed class RowMajor(Matrix<double> matrix)
{
    private readonly double[][] rows = matrix.ToRowArrays();

    public void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        if (x.Length != matrix.ColumnCount)
        {
            throw new InputException("sensorMatrix", Invariant($"has {matrix.ColumnCount} columns, but the model has {x.Length} states"));
        }

        for (var i = 0; i < rows.Length; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < x.Length; j++)
            {
                sum += rows[i][j] * x[j];
            }

            result[i] = sum;
        }
    }
}
