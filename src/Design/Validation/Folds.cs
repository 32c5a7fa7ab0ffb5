namespace Acuity.Design;

/// <summary>Each fifth of the rows in turn is estimated with the mean and the gain of the other four.</summary>
internal sealed class Folds(Matrix<double> states, Matrix<double> measurements, GapRule gaps) : ITrial
{
    private const int Count = 5;

    public int Samples => states.RowCount;

    public string Description => Invariant($"{Samples:N0} rows in {Count} contiguous folds");

    public IEnumerable<ErrorSums> Batches(JointPrior prior, IReadOnlyList<double> precisions, bool asMatrix, CancellationToken cancellation)
    {
        Require.Size(states.ColumnCount, prior.StateCount, "states", "columns");
        Require.That(
            measurements.RowCount == Samples && measurements.ColumnCount == prior.SensorCount, "measurements", $"do not match the prior");
        int[] used = [.. Enumerable.Range(0, precisions.Count).Where(sensor => precisions[sensor] > 0)];
        var rows = Dense.Of(states).Beside(Dense.Of(measurements).PickColumns(used));
        var strengths = Array.ConvertAll(used, sensor => precisions[sensor]);
        var perFold = Math.Clamp(Samples / Count / 4, 1, ITrial.BatchCount / Count);
        for (var fold = 0; fold < Count; fold++)
        {
            var (first, end) = (Edge(fold, Count), Edge(fold + 1, Count));
            var training = rows.RowRange(0, first).Over(rows.RowsFrom(end));
            var filter = new TrainedFilter(Estimate(training, used), prior.StateCount, strengths);
            for (var batch = fold * perFold; batch < (fold + 1) * perFold; batch++)
            {
                cancellation.ThrowIfCancellationRequested();
                var start = Edge(batch, Count * perFold);
                yield return filter.Test(rows.RowRange(start, Edge(batch + 1, Count * perFold) - start).Transpose(), asMatrix);
            }
        }
    }

    /// <summary>In a history the sensors are stations too, and must not enter the estimate twice.</summary>
    private SampleCovariance Estimate(Dense training, int[] used)
    {
        if (!ReferenceEquals(states, measurements))
        {
            var joint = SampleCovariance.Of(training, gaps, false);
            return joint with { Factor = joint.Factor.Transpose() };
        }

        var (factor, means, counts) = SampleCovariance.Of(training.ColumnRange(0, states.ColumnCount), gaps, true);
        factor = factor.Transpose();
        return new SampleCovariance(factor.Beside(factor.PickColumns(used)), [.. means, .. means.Pick(used)], counts);
    }

    private int Edge(int part, int parts) => (int)((long)part * Samples / parts);

    private sealed class TrainedFilter
    {
        private readonly double[] means;
        private readonly double[] precisions;
        private readonly Dense sensors;
        private readonly Dense quantities;

        public TrainedFilter(SampleCovariance estimate, int states, double[] precisions)
        {
            // A column with no training value has no mean, which makes it a gap in the test too.
            means = estimate.Means;
            this.precisions = precisions;
            var training = estimate.Factor;

            // Only the sensors' span matters to a gain, and there is one gain for each pattern of gaps.
            var span = Qr.Of(training.ColumnsFrom(states));
            sensors = span.Coordinates();
            quantities = span.ApplyTransposed(training.ColumnRange(0, states)).RowRange(0, span.Rank).Clone();
        }

        /// <summary>A sensor with a gap is left out of that row's gain, and a state with a gap is not judged in that row.</summary>
        public ErrorSums Test(Dense samples, bool asMatrix)
        {
            var states = quantities.Columns;
            var sums = new ErrorSums(states, asMatrix);
            samples.AddToColumns(-1, means);
            foreach (var alike in Enumerable.Range(0, samples.Columns).GroupBy(sample => Gaps(samples.Column(sample))))
            {
                var group = samples.PickColumns([.. alike]);
                var given =
                    new Conditioning(sensors, [.. precisions.Select((precision, k) => double.IsNaN(group[states + k, 0]) ? 0 : precision)]);
                var innovations = group.RowsFrom(states).Transpose().PickColumns(given.Used).Transpose();
                sums.Add(
                    group.RowRange(0, states), innovations, given.TransposedGain(quantities), [.. given.Used.Select(k => precisions[k])]);
            }

            return sums;
        }

        private static string Gaps(ReadOnlySpan<double> sample) =>
            new([.. sample.ToArray().Select(value => double.IsNaN(value) ? '0' : '1')]);
    }
}
