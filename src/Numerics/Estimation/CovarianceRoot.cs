namespace Acuity.Numerics;

/// <summary>Factors a covariance that a user gave, and refuses one that is asymmetric or indefinite beyond rounding.</summary>
internal static class CovarianceRoot
{
    // For each row of a correlation matrix: what rounding leaves of a zero pivot, and of the error of a sound factor. A bound counts
    // as definite while each pivot of its root is above the last.
    private const double PivotRounding = 1e-15;
    private const double FactorRounding = 1e-12;
    private const double LeastDefinitePivot = 1e-7;

    // What printing to six digits can do to a correlation.
    private const double Rounding = 1e-5;

    /// <summary>
    /// G with G Gᵀ = Σ, with as many columns as Σ has rank, but at least one. With the largest first, the quantities of the largest
    /// variance get the first columns, so that they load on no others.
    /// </summary>
    public static Dense Of(Matrix<double> covariance, string place, bool largestFirst = false)
    {
        var (correlation, deviations) = Standardize(covariance, place);
        var n = correlation.Rows;
        var variances = largestFirst ? Array.ConvertAll(deviations, deviation => deviation * deviation) : null;
        var root = Cholesky.Pivoted(correlation, PivotRounding * (n + 10), variances);
        if (root.Columns < n)
        {
            var error = correlation.Clone();
            Product.Multiply(-1, root, root.T, 1, error);
            var isExact = Vectors.Norm(error.Values) <= FactorRounding * n;
            if (!isExact)
            {
                root = NearestSemidefinite(correlation, place);
            }
        }

        return root.Columns == 0 ? new Dense(n, 1) : root.Clone().ScaleRows(deviations);
    }

    /// <summary>The same, where a matrix that is stored as a diagonal gives a root that is stored as one.</summary>
    public static Matrix<double> KeepingDiagonal(Matrix<double> covariance, string place)
    {
        // A small matrix goes the general way, which drops the columns of zero variances.
        const int LargestFormed = 200;
        if (covariance.Storage is not MathNet.Numerics.LinearAlgebra.Storage.DiagonalMatrixStorage<double> diagonal
            || covariance.RowCount <= LargestFormed)
        {
            return Of(covariance, place).ToMatrix();
        }

        Require.Shape(covariance, covariance.RowCount, covariance.RowCount, place);
        var at = Array.FindIndex(diagonal.Data, variance => variance < 0);
        if (at >= 0)
        {
            var cause = Invariant($"a variance cannot be negative, but is {diagonal.Data[at]}");
            throw new InputException(Invariant($"{place}, row {at + 1}, column {at + 1}"), cause);
        }

        return Matrix<double>.Build.DiagonalOfDiagonalArray(Array.ConvertAll(diagonal.Data, Math.Sqrt));
    }

    /// <summary>The lower triangular L with L Lᵀ = Σ, for a Σ that must be positive definite.</summary>
    public static Dense Definite(Matrix<double> covariance, string place)
    {
        var (root, deviations) = Standardize(covariance, place);
        var definite = Cholesky.TryFactor(root) && Enumerable.Range(0, root.Rows).All(i => root[i, i] > LeastDefinitePivot);
        Require.That(definite, place, $"is not positive definite: it allows no error at all in some combination of states");
        root.ClearUpper();
        return root.ScaleRows(deviations);
    }

    /// <summary>Scales to a unit diagonal, so that every tolerance is free of units.</summary>
    private static (Dense Correlation, double[] Deviations) Standardize(Matrix<double> covariance, string place)
    {
        var n = covariance.RowCount;
        var matrix = Dense.Of(Require.Shape(covariance, n, n, place));
        var deviations = new double[n];
        for (var i = 0; i < n; i++)
        {
            deviations[i] = matrix[i, i] >= 0
                ? Math.Sqrt(matrix[i, i])
                : throw Fault(i, i, $"a variance cannot be negative, but is {matrix[i, i]}");
        }

        var correlation = new Dense(n, n);
        for (var j = 0; j < n; j++)
        {
            for (var i = j; i < n; i++)
            {
                var lower = matrix[i, j];
                var upper = matrix[j, i];
                var unit = deviations[i] * deviations[j];
                if (Math.Abs(lower - upper) > Rounding * Math.Max(unit, Math.Abs(lower)))
                {
                    throw Fault(i, j, $"the matrix is not symmetric: this is {lower}, but row {j + 1}, column {i + 1} is {upper}");
                }

                if (Math.Abs(lower) > (1 + Rounding) * unit)
                {
                    throw Fault(i, j, $"the matrix is not positive semidefinite: {lower} is more than the two variances allow ({unit:G6})");
                }

                correlation[i, j] = unit > 0 ? (lower + upper) / 2 / unit : 0;
                correlation[j, i] = correlation[i, j];
            }
        }

        return (correlation, deviations);

        InputException Fault(int row, int column, FormattableString cause) =>
            new(Invariant($"{place}, row {row + 1}, column {column + 1}"), Invariant(cause));
    }

    private static Dense NearestSemidefinite(Dense correlation, string place)
    {
        var (values, vectors) = SymmetricEigen.Decompose(correlation);
        Require.That(
            values[0] >= -Rounding * Math.Sqrt(values.Length),
            place,
            $"is not positive semidefinite: as a correlation matrix it has the eigenvalue {values[0]:G3}");

        // Rounding that pushed one zero eigenvalue down has pushed others up as far, and those are not information.
        var noise = Math.Max(-3 * values[0], PivotRounding * values.Length * values[^1]);
        var first = values.Count(value => value <= noise);
        return vectors.ColumnsFrom(first).ScaleColumns(j => Math.Sqrt(values[first + j]));
    }
}
