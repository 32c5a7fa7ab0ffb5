namespace Acuity.Pruning;

/// <summary>
/// The ratio of a set of units at fixed strengths, by rank-one updates and with no SDP. It holds what is still unknown of
/// every pooled sensor and every target as columns r; reading sensor j at strength μ takes a multiple of rⱼ from each.
/// </summary>
internal sealed class Coverage
{
    private readonly Criterion criterion;
    private readonly int unitSize;
    private readonly double[] noises;
    private readonly Dense columns;
    private readonly double[] overlaps;
    private readonly double[] pivot;

    private Coverage(Criterion criterion, int unitSize, double[] noises, Dense columns)
    {
        (this.criterion, this.unitSize, this.noises, this.columns) = (criterion, unitSize, noises, columns);
        (overlaps, pivot) = (new double[columns.Columns], new double[columns.Rows]);
    }

    /// <summary>The number of pooled units. They are known here by their place in the pool.</summary>
    public int Count => noises.Length / unitSize;

    /// <summary>About the multiplications in one <see cref="Read"/>, and in one <see cref="RatiosWithEach"/>.</summary>
    public (double Read, double Scan) Work => (
        2.0 * unitSize * columns.Rows * columns.Columns,
        (unitSize == 1 ? 1 : Count)
            * (criterion == Criterion.Spectral ? 40.0 * Targets.Columns * Targets.Columns * (Targets.Columns + 60) : 0)
            + (noises.Length * Targets.Columns * (unitSize == 1 ? (columns.Rows / 4.0) + 100 : 4.0 * columns.Rows)));

    private Dense Targets => columns.ColumnsFrom(noises.Length);

    /// <summary>With no unit read yet.</summary>
    public static Coverage Of(PruningRun run, int[] pool, Func<int, double> strength)
    {
        int[] sensors = [.. pool.SelectMany(unit => run.Units.Sensors(unit))];
        var columns = run.Whitened.Candidates.Directions.PickColumns(sensors).Beside(run.Whitened.Targets);
        var noises = Array.ConvertAll(sensors, sensor => 1 / strength(sensor));
        return new(run.Whitened.Criterion, run.Units.Size, noises, columns.Rows > columns.Columns ? Qr.Of(columns).Coordinates() : columns);
    }

    public Coverage Clone() => new(criterion, unitSize, noises, columns.Clone());

    public double Ratio() => criterion.Ratio(Targets);

    public Coverage Read(int unit)
    {
        for (var sensor = unit * unitSize; sensor < (unit + 1) * unitSize; sensor++)
        {
            // (I − β r rᵀ)² = I − r rᵀ/(‖r‖² + 1/μ), which is what the reading does to the covariance.
            columns.Column(sensor).CopyTo(pivot);
            var total = Innovation(sensor);
            var beta = 1 / (total + Math.Sqrt(total * noises[sensor]));
            Product.DotColumns(columns, pivot, overlaps);
            for (var j = 0; j < columns.Columns && beta > 0; j++)
            {
                Vectors.Add(-beta * overlaps[j], pivot, columns.Column(j));
            }
        }

        return this;
    }

    /// <summary>The ratio that each unit would give, if it alone were read next.</summary>
    public double[] RatiosWithEach()
    {
        if (unitSize > 1)
        {
            return [.. Enumerable.Range(0, Count).Select(unit => new Coverage(
                criterion,
                unitSize,
                noises[(unit * unitSize)..((unit + 1) * unitSize)],
                columns.ColumnRange(unit * unitSize, unitSize).Beside(Targets)).Read(0).Ratio())];
        }

        // One sensor takes g gᵀ from the whitened posterior P, here in a basis where only P's diagonal matters.
        var gains = Product.Of(Targets.T, columns.ColumnRange(0, Count)).ScaleColumns(sensor => 1 / Math.Sqrt(Innovation(sensor)));
        var variances = Targets.SquaredColumnNorms();
        if (criterion == Criterion.Spectral)
        {
            (variances, var basis) = SymmetricEigen.Decompose(Product.Gram(Targets));
            gains = Product.Of(basis.T, gains);
        }

        var (ratios, total) = (new double[Count], variances.Sum());
        for (var sensor = 0; sensor < Count; sensor++)
        {
            var gain = gains.Column(sensor);
            ratios[sensor] = criterion switch
            {
                Criterion.Spectral => LargestEigenvalueAfter(variances, gain),
                Criterion.Worst => LargestVarianceAfter(variances, gain),
                _ => total - Vectors.SquaredNorm(gain),
            };
        }

        return ratios;
    }

    private static double LargestVarianceAfter(double[] variances, ReadOnlySpan<double> gain)
    {
        var largest = 0.0;
        for (var j = 0; j < gain.Length; j++)
        {
            largest = double.MaxNative(largest, variances[j] - (gain[j] * gain[j]));
        }

        return largest;
    }

    /// <summary>Of diag(d) − g gᵀ, for ascending d: the root of Σ gⱼ²/(dⱼ − x) = 1 between the two largest dⱼ.</summary>
    private static double LargestEigenvalueAfter(double[] values, ReadOnlySpan<double> gain)
    {
        const int Halvings = 20;
        double high = values[^1], low = Math.Max(high - (gain[^1] * gain[^1]), values.Length > 1 ? values[^2] : 0);
        for (var halving = 0; halving < Halvings && low < high; halving++)
        {
            double middle = (low + high) / 2, sum = 0;
            for (var j = 0; j < gain.Length; j++)
            {
                sum += gain[j] * gain[j] / (values[j] - middle);
            }

            (low, high) = sum < 1 ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The variance of a sensor's reading; infinite for one that has nothing new to tell.</summary>
    private double Innovation(int sensor) =>
        Vectors.SquaredNorm(columns.Column(sensor)) + noises[sensor]
            is > Conditioning.RankTolerance * Conditioning.RankTolerance and var total
            ? total
            : double.PositiveInfinity;
}
