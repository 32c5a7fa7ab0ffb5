namespace Acuity.Numerics;

/// <summary>A = L Lᵀ for a symmetric positive definite A.</summary>
internal static unsafe class Cholesky
{
    // A shift starts at rounding and grows by this factor, until it would change the matrix noticeably.
    private const double LeastShift = 1e-15;
    private const int ShiftGrowth = 30;
    private const double LargestShift = 1e-3;

    private const int Narrow = 24;

    /// <summary>Replaces A's lower triangle by L, and leaves the upper undefined. False if A is not positive definite.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool TryFactor(Dense a)
    {
        // Recursion on a panel of columns, taller than wide, leaves nearly all the work to the product kernel.
        if (a.Columns <= Narrow)
        {
            return TryFactorNarrow(a);
        }

        var half = Triangular.Split(a.Columns);
        if (!TryFactor(a.ColumnRange(0, half)))
        {
            return false;
        }

        var below = a.Block(half, 0, a.Rows - half, half);
        Product.MultiplyLower(-1, below, below.RowRange(0, a.Columns - half).T, 1, a.Corner(half));
        return TryFactor(a.Corner(half));
    }

    /// <summary>As <see cref="TryFactor"/>, but false too where a pivot is less than a share of its diagonal entry.</summary>
    public static bool TryFactorClearly(Dense a, double leastShare)
    {
        var diagonal = a.Diagonal();
        return TryFactor(a) && Enumerable.Range(0, a.Rows).All(i => a[i, i] * a[i, i] >= leastShare * diagonal[i]);
    }

    /// <summary>x ← A⁻¹x, given L.</summary>
    public static void Solve(Dense factor, Span<double> x)
    {
        Triangular.Solve(factor, x);
        Triangular.SolveTransposed(factor, x);
    }

    /// <summary>Writes A⁻¹ given L, and leaves L⁻ᵀ in <paramref name="inverseFactor"/>.</summary>
    public static void Invert(Dense factor, Dense inverseFactor, Dense inverse)
    {
        Triangular.InvertTransposed(factor, inverseFactor);
        Product.MultiplyLower(1, new(inverseFactor, false, Structure.Upper), new(inverseFactor, true, Structure.Lower), 0, inverse);
        inverse.MirrorLower();
    }

    /// <summary>
    /// Factors A after raising its diagonal by the least relative amount, from none upwards, that makes it positive definite.
    /// A zero on the diagonal becomes 1. False when even a large shift fails.
    /// </summary>
    public static bool TryFactorShifted(Dense a, Dense factor, double firstShift = 0)
    {
        for (var shift = firstShift; shift < LargestShift; shift = Math.Max(LeastShift, shift * ShiftGrowth))
        {
            for (var j = 0; j < a.Rows; j++)
            {
                a.Column(j)[j..].CopyTo(factor.Column(j)[j..]);
                factor[j, j] = a[j, j] == 0 ? 1 : a[j, j] * (1 + shift);
            }

            if (TryFactor(factor))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A⁻¹, after the shift of <see cref="TryFactorShifted"/>. A is overwritten.</summary>
    public static Dense InverseShifted(Dense a)
    {
        var factor = new Dense(a.Rows, a.Rows);
        var inverse = new Dense(a.Rows, a.Rows);
        TryFactorShifted(a, factor);
        Invert(factor, a, inverse);
        return inverse;
    }

    /// <summary>
    /// G with G Gᵀ ≈ A and as few columns as the largest-pivot rule needs: it ends when no diagonal entry above
    /// <paramref name="tolerance"/> is left. Reads both triangles.
    /// With <paramref name="sizes"/>, each entry that is left counts that many times in the choice of the pivot.
    /// </summary>
    public static Dense Pivoted(Dense a, double tolerance, double[]? sizes = null)
    {
        var n = a.Rows;
        var factor = new Dense(n, n);
        var left = a.Diagonal();
        var row = new double[n];
        var pivots = new int[n];
        var rank = 0;
        for (; rank < n; rank++)
        {
            var pivot = Vectors.IndexOfMax(sizes is null ? left : Lists.Of(n, i => left[i] > tolerance ? left[i] * sizes[i] : 0));
            if (!(left[pivot] > tolerance))
            {
                break;
            }

            var column = factor.Column(rank);
            a.Column(pivot).CopyTo(column);
            for (var j = 0; j < rank; j++)
            {
                row[j] = factor[pivot, j];
            }

            Product.AddTo(-1, factor.ColumnRange(0, rank), row.AsSpan(0, rank), column);
            Vectors.Scale(1 / Math.Sqrt(left[pivot]), column);
            foreach (var done in pivots.AsSpan(0, rank))
            {
                column[done] = 0;
            }

            Vectors.AddProduct(-1, column, column, left);
            left[pivot] = 0;
            pivots[rank] = pivot;
        }

        return factor.ColumnRange(0, rank);
    }

    /// <summary>G with G Gᵀ ≈ A, where what is left of each diagonal entry is at most a share of that entry.</summary>
    public static Dense RootWithin(Dense a, double share)
    {
        var deviations = Array.ConvertAll(a.Diagonal(), variance => Math.Sqrt(Math.Max(0, variance)));
        var reciprocals = Array.ConvertAll(deviations, deviation => deviation > 0 ? 1 / deviation : 0);
        var correlation = a.Clone().ScaleRows(reciprocals).ScaleColumns(j => reciprocals[j]);
        return Pivoted(correlation, share).ScaleRows(deviations);
    }

    [MethodImpl(AggressiveOptimization)]
    private static bool TryFactorNarrow(Dense a)
    {
        fixed (double* origin = &a.Origin)
        {
            nint stride = a.Stride;
            for (var j = 0; j < a.Columns; j++)
            {
                double* row = origin + j;
                double* diagonal = row + (j * stride);
                var pivot = *diagonal;
                for (var k = 0; k < j; k++)
                {
                    pivot -= row[k * stride] * row[k * stride];
                }

                if (!(pivot > 0 && pivot < double.PositiveInfinity))
                {
                    return false;
                }

                *diagonal = Math.Sqrt(pivot);
                var scale = 1 / *diagonal;
                Kernels.Active.CombineColumns(-scale, row + 1, stride, a.Rows - j - 1, j, row, stride, scale, diagonal + 1);
            }
        }

        return true;
    }
}
