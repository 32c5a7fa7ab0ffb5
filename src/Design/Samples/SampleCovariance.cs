namespace Acuity.Design;

/// <summary>The mean and the covariance of some rows. Priors, validation and calibration all estimate them here.</summary>
/// <param name="Factor">F, with one row a quantity, so that the covariance is F Fᵀ.</param>
/// <param name="Means">Each quantity's mean; NaN for one that was never read.</param>
/// <param name="Counts">The number of readings of each quantity.</param>
internal sealed record SampleCovariance(Dense Factor, double[] Means, int[] Counts)
{
    // Rows are centred in pieces of about this many values, which stay in the cache.
    private const int PieceValues = 1 << 16;
    private const int RowsPerPiece = 504;

    // With each pivot above this share of its variance, a factor from the covariance keeps about eleven digits of every posterior.
    private const double LeastPivot = 1e-5;

    /// <summary>The number of rows that hold a reading.</summary>
    public int Samples { get; init; }

    /// <summary>F Fᵀ, where it was formed on the way.</summary>
    public Dense? Formed { get; init; }

    /// <summary>Estimates from rows with NaN for a gap. A factor that may be reduced need not keep one column for each row.</summary>
    public static SampleCovariance Of(Dense rows, GapRule gaps, bool mayReduce)
    {
        var means = Anomalies.Means(rows);
        if (means.Any(double.IsNaN))
        {
            return WithGaps(rows, gaps, mayReduce);
        }

        var counts = new int[rows.Columns];
        Array.Fill(counts, rows.Rows);
        var formed = mayReduce && rows.Rows > rows.Columns ? Form(rows, means) : (Dense?)null;
        var root = formed is null ? null : Root(formed.Value);
        return new SampleCovariance(root ?? TransposedAnomalies(rows, means), means, counts) { Samples = rows.Rows, Formed = formed };
    }

    private static SampleCovariance WithGaps(Dense rows, GapRule gaps, bool mayReduce)
    {
        var counts = Lists.Of(rows.Columns, column => rows.Rows - rows.Column(column).Count(double.NaN));
        var read = counts.Contains(rows.Rows) ? null : RowsWithReadings(rows);
        if (read?.Length is > 1 && read.Length < rows.Rows)
        {
            // A row with no reading says nothing under either rule.
            return Of(rows.PickRows(read), gaps, mayReduce);
        }

        var anomalies = rows.Clone();
        var means = Anomalies.Centre(anomalies);
        foreach (var column in Lists.Where(counts.Length, column => counts[column] == 0))
        {
            means[column] = double.NaN;
        }

        var isPartial = counts.Any(count => count > 1 && count < rows.Rows);
        var factor = isPartial && gaps == GapRule.Likelihood ? ExpectationMaximization.Improve(anomalies, means, counts, rows) : anomalies;
        return new SampleCovariance(factor.Transpose(), means, counts) { Samples = rows.Rows };
    }

    private static Dense Form(Dense rows, double[] means)
    {
        var covariance = new Dense(rows.Columns, rows.Columns);
        using var piece = new Scratch(RowsPerPiece, rows.Columns);
        for (var first = 0; first < rows.Rows; first += RowsPerPiece)
        {
            var anomalies = piece.Matrix.RowRange(0, Math.Min(RowsPerPiece, rows.Rows - first));
            Anomalies.Subtract(rows.RowRange(first, anomalies.Rows), means, 1, anomalies);
            Product.MultiplyLower(1.0 / (rows.Rows - 1), anomalies.T, anomalies, 1, covariance);
        }

        covariance.MirrorLower();
        return covariance;
    }

    /// <summary>Null where stations are so nearly dependent that the rows themselves must be kept.</summary>
    private static Dense? Root(Dense covariance)
    {
        var root = covariance.Clone();
        var constant = Lists.Where(root.Rows, i => root[i, i] == 0);
        Array.ForEach(constant, i => root[i, i] = 1);
        if (!Cholesky.TryFactorClearly(root, LeastPivot))
        {
            return null;
        }

        Array.ForEach(constant, i => root[i, i] = 0);
        root.ClearUpper();
        return root;
    }

    private static Dense TransposedAnomalies(Dense rows, double[] means)
    {
        const int LeastColumns = 16;
        var factor = Dense.Uninitialized(rows.Columns, rows.Rows);
        var width = Math.Min(rows.Columns, Math.Max(LeastColumns, PieceValues / rows.Rows));
        var scale = 1 / Math.Sqrt(Math.Max(1, rows.Rows - 1));

        // Each thread has one stretch. Threads that took turns would meet on every fresh page of the factor, and each would clear it.
        var stretch = Math.Max(width, (rows.Columns + Workers.Count - 1) / Workers.Count);
        Workers.For((rows.Columns + stretch - 1) / stretch, parallel: true, 0, (_, part) =>
        {
            var end = Math.Min((part + 1) * stretch, rows.Columns);
            for (var first = part * stretch; first < end; first += width)
            {
                using var piece = new Scratch(rows.Rows, Math.Min(width, end - first));
                var anomalies = piece.Matrix;
                Anomalies.Subtract(rows.ColumnRange(first, anomalies.Columns), means.AsMemory(first), scale, anomalies);
                anomalies.TransposeTo(factor.RowRange(first, anomalies.Columns));
            }
        });

        return factor;
    }

    private static int[] RowsWithReadings(Dense rows) =>
        Lists.Where(rows.Rows, row => Enumerable.Range(0, rows.Columns).Any(column => !double.IsNaN(rows[row, column])));
}
