namespace Acuity.Design;

/// <summary>The autocorrelation of a history's rows, for the block bootstrap, and a test for drift.</summary>
internal static class Autocorrelation
{
    // So many columns, evenly spread, stand for all.
    private const int MostColumns = 100;

    // The correlation time is the first lag at which the columns' mean autocorrelation is below this.
    private const double Uncorrelated = 0.15;

    // A block is this many correlation times long, but the rows must make at least so many blocks.
    private const int BlockPerCorrelationTime = 2;
    private const int LeastBlocks = 8;

    // Thirds differ if their means are this many variances apart, squared, or their variances this much in the logarithm.
    private const double LeastShift = 0.25;
    private const double LeastSpreadChange = 0.5;

    // A difference must also be this many times what chance gives, where the correlation time counts as no more than so many rows.
    private const double BeyondChance = 4;
    private const double LongestCorrelationTime = 6;
    private const int LeastRowsForDrift = 24;

    public static int BlockLength(Dense rows)
    {
        var standard = Standardize(rows);
        var longest = Math.Max(1, rows.Rows / LeastBlocks);
        var lag = 1;
        while (lag * BlockPerCorrelationTime < longest && Correlation(standard, lag) >= Uncorrelated)
        {
            lag++;
        }

        return lag == 1 && Correlation(standard, 1) < Uncorrelated ? 1 : Math.Min(longest, BlockPerCorrelationTime * lag);
    }

    /// <summary>
    /// The factor by which blocks of this length understate the sampling error, since each joint cuts the autocorrelation. For an AR(1)
    /// series with coefficient ρ, they keep 1 − 2ρ/(length·(1 − ρ²)) of the variance of a mean.
    /// </summary>
    public static double Understatement(Dense rows, int blockLength)
    {
        const double LeastKept = 0.5;
        var correlation = blockLength == 1 ? 0 : Math.Max(0, Correlation(Standardize(rows), 1));
        return 1 / Math.Sqrt(Math.Max(LeastKept, 1 - (2 * correlation / (blockLength * (1 - (correlation * correlation))))));
    }

    /// <summary>How the last third of the rows differs from the rest, in a user's terms; null if it does not.</summary>
    public static string? Drift(Dense rows)
    {
        var third = rows.Rows / 3;
        var columns = rows.PickColumns(Lists.Evenly(rows.Columns, MostColumns));
        List<double> shifts = [];
        List<double> changes = [];
        for (var j = 0; j < columns.Columns && rows.Rows >= LeastRowsForDrift; j++)
        {
            var first = Array.FindAll(columns.Column(j)[..third].ToArray(), double.IsFinite);
            var last = Array.FindAll(columns.Column(j)[^third..].ToArray(), double.IsFinite);
            var (before, beforeVariance) = MathNet.Numerics.Statistics.ArrayStatistics.MeanVariance(first);
            var (after, afterVariance) = MathNet.Numerics.Statistics.ArrayStatistics.MeanVariance(last);
            if (Math.Min(first.Length, last.Length) >= third / 2 && beforeVariance > 0 && afterVariance > 0)
            {
                shifts.Add(2 * (after - before) * (after - before) / (beforeVariance + afterVariance));
                changes.Add(Math.Log(afterVariance / beforeVariance));
            }
        }

        if (shifts.Count == 0)
        {
            return null;
        }

        var correlation = Math.Max(0, Correlation(Standardize(rows), 1));
        var chance = BeyondChance * 2 * Math.Min(LongestCorrelationTime, (1 + correlation) / (1 - correlation)) / third;
        if (shifts.Average() > Math.Max(LeastShift, chance))
        {
            return Invariant($"their means lie {Math.Sqrt(shifts.Average()):F1} standard deviations apart");
        }

        var change = changes.Average();
        return Math.Abs(change) > Math.Max(LeastSpreadChange, Math.Sqrt(2 * chance))
            ? Invariant($"their variances are {Math.Exp(change):#,0.0#} times as large")
            : null;
    }

    private static Dense Standardize(Dense rows)
    {
        var standard = rows.PickColumns(Lists.Evenly(rows.Columns, MostColumns));
        Anomalies.Centre(standard);
        var lengths = standard.NormalizeColumns();
        return standard.PickColumns(Lists.Where(lengths.Length, j => lengths[j] > 0));
    }

    private static double Correlation(Dense standard, int lag) =>
        Enumerable.Range(0, standard.Columns)
            .Select(j => Vectors.Dot(standard.Column(j)[lag..], standard.Column(j)[..^lag]))
            .DefaultIfEmpty()
            .Average();
}
