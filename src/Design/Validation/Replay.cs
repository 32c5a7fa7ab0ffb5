using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>
/// Runs a network on some rows of a history, as <c>estimate</c> would, with simulated noise on the readings. A gap is an outage.
/// </summary>
/// <param name="problem">The problem with the prior that the network's gain is from.</param>
/// <param name="read">The sensors in use.</param>
/// <param name="limits">See <see cref="Adaptation.Limits"/>.</param>
internal sealed class Replay(DesignProblem problem, Selection read, IReadOnlyList<double> limits)
{
    // Intervals of so many standard deviations are to cover this share of the errors.
    private const double Deviations = 1.96;
    private const double Coverage = 0.95;

    // About so many errors of one run stand for all, in the search for that share.
    private const int MostSamples = 20_000;

    private readonly AdaptiveEstimator estimator = new(problem, read, limits);
    private readonly List<double> squaredWidenings = [];

    /// <summary>The least <see cref="Adaptation.Widening"/> with which the intervals of some replays would have covered.</summary>
    public static double Widening(IEnumerable<Replay> replays)
    {
        double[] all = [.. replays.SelectMany(replay => replay.squaredWidenings).DefaultIfEmpty()];
        return Math.Sqrt(Math.Clamp(all.Quantile(Coverage), 1, Limits.Magnitude));
    }

    /// <summary>What the sensors read in some rows, one column a row. A station's noise is the same in every network.</summary>
    public Dense Readings(SampleRows history, Split rows, int seed)
    {
        var count = rows.End - rows.Origin;
        var standard = new Dense(count, read.Sensors.Length);
        foreach (var (k, sensor) in read.Sensors.Index())
        {
            var random = Seeds.Derive(seed, ((long)rows.Origin * problem.Prior.SensorCount) + sensor);
            Normals.Standard(count, 1, random).CopyTo(standard.ColumnRange(k, 1));
        }

        var readings = history.States.RowRange(rows.Origin, count).PickColumns(read.Sensors).Transpose();
        Product.Multiply(1, ReadingNoise.Root(problem.NoiseFloor, read.Sensors, read.Precisions), standard.T, 1, readings);
        return readings;
    }

    /// <summary>The errors with every sensor, and then after each loss of a device that must be survived.</summary>
    /// <param name="truth">The targets' true values, one column a row, with NaN where one is not judged.</param>
    /// <param name="readings">See <see cref="Readings"/>.</param>
    /// <param name="asMatrix">Whether the errors of pairs of targets are wanted.</param>
    public ErrorSums[] Errors(Dense truth, Dense readings, bool asMatrix)
    {
        var losses = problem.Failures > 0 ? read.Sensors.Select(problem.Layout.DeviceOf).Distinct() : [];
        return [ErrorsAfter(null, truth, readings, asMatrix), .. losses.Select(lost => ErrorsAfter(lost, truth, readings, asMatrix))];
    }

    private ErrorSums ErrorsAfter(int? lost, Dense truth, Dense readings, bool asMatrix)
    {
        var isLost = Array.ConvertAll(read.Sensors, sensor => problem.Layout.DeviceOf(sensor) == lost);
        double[] Row(int row) => Lists.Of(readings.Rows, k => isLost[k] ? double.NaN : readings[k, row]);
        var errors = truth.Clone();
        var stride = 1 + (errors.Values.Length / MostSamples);
        foreach (var (row, estimate) in estimator.Follow(Enumerable.Range(0, truth.Columns).Select(Row)).Index())
        {
            Vectors.Add(-1, estimate.Values, errors.Column(row));
            if (lost is null && row % stride == 0)
            {
                NoteWidenings(errors.Column(row), estimate);
            }
        }

        var sums = new ErrorSums(truth.Rows, asMatrix);
        sums.AddWithGaps(errors);
        return sums;
    }

    /// <summary>For each error, the square of the widening at which its interval would just have covered it.</summary>
    private void NoteWidenings(ReadOnlySpan<double> errors, AdaptiveEstimate estimate)
    {
        for (var target = 0; target < errors.Length; target++)
        {
            var variance = Math.Pow(errors[target] / Deviations, 2);
            if (estimate.FromCovariance[target] > 0 && !double.IsNaN(variance))
            {
                squaredWidenings.Add((variance - estimate.FromNoise[target]) / estimate.FromCovariance[target]);
            }
        }
    }
}
