using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>The Gaussian maximum-likelihood covariance of rows with gaps, by expectation and maximisation with a ridge.</summary>
/// <remarks>Each sample is a column: a row of the history, in standard deviations from the current mean. The given ones have NaN.</remarks>
internal sealed class ExpectationMaximization(Dense samples, Dense given)
{
    // The zero-filled start is a poor guide to the gaps, so the first step trusts it little.
    private const double FirstRidge = 0.1;

    // The ridge is this share of a station's unexplained variance where stations outnumber rows, and falls as the rows grow.
    // Without it a regression on as many stations as rows would fit their noise.
    private const double RidgeShare = 0.3;
    private const double LeastRidge = 1e-7;

    // The steps end when all that are still to come would move no unexplained variance by more than this share.
    private const double Tolerance = 3e-3;
    private const double SlowestRate = 0.97;

    // Long outages converge slowly, so small problems get many steps. Large ones get what fits into this many multiplications.
    private const int MostSteps = 400;
    private const int LeastSteps = 4;
    private const double MostWork = 1.3e11;

    // Beyond this many stations, and more than rows, a matrix of stations by stations is not formed.
    private const int MostStationsForAFullMatrix = 1000;

    private readonly double[] shifts = new double[samples.Rows];

    private int Stations => samples.Rows;

    private int Rows => samples.Columns;

    /// <summary>Goes from the estimate with zeros in the gaps to the likeliest. Stations that do not vary take no part.</summary>
    /// <param name="anomalies">That estimate's factor, with one column a station. The result is laid out alike.</param>
    /// <param name="means">Its means, which are corrected in place.</param>
    /// <param name="counts">The number of readings of each station.</param>
    /// <param name="rows">The rows, with NaN for a gap.</param>
    public static Dense Improve(Dense anomalies, double[] means, int[] counts, Dense rows)
    {
        var variances = anomalies.SquaredColumnNorms();
        var varying = Lists.Where(variances.Length, station => variances[station] > 0);
        if (varying.Length < 2)
        {
            return anomalies;
        }

        var deviations = Array.ConvertAll(varying, station => Math.Sqrt(variances[station]));
        var standardised = anomalies.PickColumns(varying).ScaleColumns(k => Math.Sqrt(counts[varying[k]] - 1) / deviations[k]);
        var estimate = new ExpectationMaximization(standardised.Transpose(), rows.PickColumns(varying).Transpose());
        var isWide = varying.Length > Math.Max(rows.Rows, MostStationsForAFullMatrix);
        var root = isWide ? estimate.CompleteFromOtherRows() : Root(estimate.Maximise());

        var factor = new Dense(root.Rows, rows.Columns);
        for (var k = 0; k < varying.Length; k++)
        {
            Vectors.Add(deviations[k], root.Column(k), factor.Column(varying[k]));
            means[varying[k]] += deviations[k] * estimate.shifts[k];
        }

        return factor;
    }

    private static Dense Root(Dense covariance)
    {
        const double Rounding = 1e-13;
        var lower = covariance.Clone();
        if (!Cholesky.TryFactor(lower))
        {
            return Cholesky.Pivoted(covariance, Rounding).Transpose();
        }

        lower.ClearUpper();
        return lower.Transpose();
    }

    private static Dense Precision(Dense covariance, double ridge)
    {
        var ridged = covariance.Clone();
        ridged.AddToDiagonal(ridge);
        return Cholesky.InverseShifted(ridged);
    }

    /// <summary>The largest diagonal entry of (S′ − S)Ω, which measures a change against what other stations do not explain.</summary>
    private static double Change(Dense before, Dense after, Dense precision)
    {
        double Along(Dense covariance, int station) => Vectors.Dot(covariance.Column(station), precision.Column(station));
        return Enumerable.Range(0, before.Rows).Max(station => Math.Abs(Along(after, station) - Along(before, station)));
    }

    private Dense Maximise()
    {
        var filler = new GapFiller(samples, given);
        var covariance = Product.Outer(samples);
        var scales = Lists.Of(Stations, station => 1 / Math.Sqrt(covariance[station, station]));
        covariance.ScaleRows(scales).ScaleColumns(station => scales[station]);

        var steps = Math.Clamp(MostWork / filler.Work, LeastSteps, MostSteps);
        var ridge = FirstRidge;
        var lastChange = double.PositiveInfinity;
        for (var step = 0; step < steps; step++)
        {
            var precision = Precision(covariance, ridge);
            var next = CovarianceOfCompleted(filler.Fill(precision, ridge));
            var change = Change(covariance, next, precision);
            var rate = Math.Min(SlowestRate, change / lastChange);
            covariance = next;
            lastChange = change;
            if (step >= LeastSteps && !(change > Tolerance * (1 - rate)))
            {
                break;
            }

            var unexplained = Lists.Of(Stations, station => 1 / precision[station, station]).Median();
            ridge = Math.Max(LeastRidge, RidgeShare * Math.Min(1, (double)Stations / Rows) * unexplained);
        }

        return covariance;
    }

    /// <summary>The maximisation step. It divides by N − 1, so that it is the sample covariance where nothing is missing.</summary>
    private Dense CovarianceOfCompleted(Dense uncertainty)
    {
        Centre();
        Product.MultiplyLower(1.0 / (Rows - 1), samples, samples.T, 1.0 / Rows, uncertainty);
        uncertainty.MirrorLower();
        return uncertainty;
    }

    private void Centre()
    {
        var sums = samples.RowSums();
        samples.AddToColumns(-1.0 / Rows, sums);
        Vectors.Add(1.0 / Rows, sums, shifts);
    }

    /// <summary>
    /// For a wide history the same regression is run the other way: each row is predicted from the other rows, across the
    /// stations. The filled values lack the gaps' own scatter, so each station is scaled back to the variance of its readings.
    /// </summary>
    private Dense CompleteFromOtherRows()
    {
        var byStation = samples.Transpose();
        var filler = new GapFiller(byStation, given.Transpose());
        for (var step = 0; step < LeastSteps; step++)
        {
            var gram = Product.Outer(byStation).Scale(1.0 / Stations);
            var ridge = Math.Max(LeastRidge, new SymmetricEigen(Rows).Load(gram).Value(Rows / 2));
            filler.Fill(Precision(gram, ridge), ridge);
        }

        byStation.TransposeTo(samples);
        Centre();
        samples.TransposeTo(byStation);
        byStation.NormalizeColumns();
        return byStation;
    }
}
