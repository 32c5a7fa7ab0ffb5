using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Acuity.Numerics;

/// <summary>Draws from normal distributions.</summary>
internal static class Normals
{
    public static Dense Standard(int rows, int columns, Random random)
    {
        var values = new double[rows * columns];
        Normal.Samples(random, values, 0, 1);
        return new Dense(values, rows, columns);
    }

    /// <summary>Columns drawn from N(0, G Gᵀ).</summary>
    public static Dense Draw(Matrix<double> factor, int count, Random random)
    {
        var standard = Standard(factor.ColumnCount, count, random);
        return factor.Storage is DiagonalMatrixStorage<double> diagonal && factor.RowCount == factor.ColumnCount
            ? standard.ScaleRows(diagonal.Data)
            : Product.Of(Dense.Of(factor), standard);
    }
}
