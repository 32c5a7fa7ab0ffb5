namespace Acuity.Design;

/// <summary>The mean and the covariance of some rows. Priors and validation both estimate them here.</summary>
/// <param name="Factor">F, with one column a quantity, so that the covariance is FᵀF.</param>
/// <param name="Means">Each quantity's mean; NaN for one that was never read.</param>
/// <param name="Counts">The number of readings of each quantity.</param>
internal sealed record SampleCovariance(Dense Factor, double[] Means, int[] Counts)
{
    /// <summary>The number of rows that hold a reading.</summary>
    public int Samples { get; init; }
    /// <summary>Estimates from rows in which NaN is a gap. The rows are left as they are.</summary>
    public static SampleCovariance Of(Dense rows, GapRule gaps)
    {
        var counts = Lists.Of(rows.Columns, column => rows.Rows - CountGaps(rows.Column(column)));
        var read = counts.Contains(rows.Rows) ? null : RowsWithReadings(rows);
        if (read?.Length is > 1 && read.Length < rows.Rows)
        {
            // A row with no reading says nothing under either rule.
            return Of(rows.PickRows(read), gaps);
        }

        var factor = rows.Clone();
        var means = Anomalies.Centre(factor);
        foreach (var column in Lists.Where(counts.Length, column => counts[column] == 0))
        {
            means[column] = double.NaN;
        }

        var zeroFilled = new SampleCovariance(factor, means, counts) { Samples = rows.Rows };
        var hasGaps = counts.Any(count => count > 1 && count < rows.Rows);
        return hasGaps && gaps == GapRule.Likelihood ? Likelihood.Improve(zeroFilled, rows) : zeroFilled;
    }

    private static int[] RowsWithReadings(Dense rows) =>
        Lists.Where(rows.Rows, row => Enumerable.Range(0, rows.Columns).Any(column => !double.IsNaN(rows[row, column])));

    [MethodImpl(AggressiveOptimization)]
    private static int CountGaps(ReadOnlySpan<double> column)
    {
        if (!double.IsNaN(Vectors.SquaredNorm(column)))
        {
            return 0;
        }

        var gaps = 0;
        foreach (var value in column)
        {
            gaps += double.IsNaN(value) ? 1 : 0;
        }

        return gaps;
    }
}
