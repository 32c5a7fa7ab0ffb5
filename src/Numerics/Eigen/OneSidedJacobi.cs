namespace Acuity.Numerics;

/// <summary>
/// Hestenes' method, which rotates pairs of columns until all are orthogonal. It never forms AᵀA, and so keeps the digits of a short column
/// beside a very long one.
/// </summary>
internal static class OneSidedJacobi
{
    // A pair is done once its entry of I + AᵀA, scaled to a unit diagonal, is this small. Each sweep about squares the largest such entry.
    private const double Negligible = 1e-14;
    private const double NegligibleAfterASweep = 1e-8;
    private const int MostSweeps = 40;

    /// <summary>Makes I + AᵀA diagonal, where A is the first rows of some columns. The other rows are rotated with those.</summary>
    /// <returns>The diagonal of AᵀA.</returns>
    [MethodImpl(AggressiveOptimization)]
    public static double[] Diagonalize(Dense columns, int rows)
    {
        var leading = columns.RowRange(0, rows);
        var largest = 1.0;
        for (var sweep = 0; sweep < MostSweeps && largest > NegligibleAfterASweep; sweep++)
        {
            SolveContext.ThrowIfAbandoned((double)columns.Columns * columns.Columns * columns.Rows);
            largest = Sweep(columns, leading);
        }

        return leading.SquaredColumnNorms();
    }

    /// <summary>Rotates each pair once, and gives the largest scaled entry that it met.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static double Sweep(Dense columns, Dense leading)
    {
        var squares = leading.SquaredColumnNorms();
        var largest = 0.0;
        for (var i = 0; i < squares.Length; i++)
        {
            for (var j = i + 1; j < squares.Length; j++)
            {
                var product = Vectors.Dot(leading.Column(i), leading.Column(j));
                var scaled = Math.Abs(product) / Math.Sqrt((1 + squares[i]) * (1 + squares[j]));
                largest = Math.Max(largest, scaled);
                if (scaled > Negligible)
                {
                    var half = (squares[j] - squares[i]) / 2;
                    var tangent = product / (half + Math.CopySign(Math.Sqrt((half * half) + (product * product)), half));
                    var cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
                    Vectors.Rotate(cosine, cosine * tangent, columns.Column(i), columns.Column(j));
                    squares[i] = Math.Max(0, squares[i] - (tangent * product));
                    squares[j] = Math.Max(0, squares[j] + (tangent * product));
                }
            }
        }

        return largest;
    }
}
