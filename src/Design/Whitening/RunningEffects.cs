namespace Acuity.Design;

/// <summary>
/// Scores networks that each differ little from the last, under limits on single variances, from one <see cref="RunningPosterior"/>. That
/// is several times as fast as evaluating each. Lowering one precision is only previewed, since a search mostly undoes it. For one thread.
/// </summary>
internal sealed class RunningEffects(WhitenedScenario scenario)
{
    // After so many updates, the posterior is built afresh.
    private const int LongestAge = 1000;

    // The values of the posterior covariance that are formed at once.
    private const int BlockValues = 1 << 15;

    private readonly int sensorCount = scenario.Sensors.Count;
    private readonly double[] variances = new double[scenario.Sensors.Count + scenario.Targets.Count];
    private readonly Dense cross =
        Dense.Uninitialized(scenario.Sensors.Count, Math.Clamp(BlockValues / scenario.Sensors.Count, 1, scenario.Targets.Count));

    private RunningPosterior posterior = new(scenario);
    private Selection held = Selection.Empty;

    // The readings that are previewed. Their posterior is the held one, plus this weight times the outer product of one gain.
    private Selection? shown;
    private int loweredPlace;
    private double loweredWeight;

    public double ExcessOver(Selection read, double level)
    {
        Show(read);
        return RankOne.SumAbove(level, variances.AsSpan(sensorCount));
    }

    /// <summary>For each list of precisions and each sensor: the excess if that sensor alone were raised to its entry there.</summary>
    public double[][] ExcessesAfterRises(Selection read, double[][] precisions, double level)
    {
        Show(read);
        var weights = Array.ConvertAll(precisions, each => Weights(read, each));
        var excesses = Array.ConvertAll(precisions, _ => new double[sensorCount]);
        var exceeded = Exceeded(level);
        for (var first = 0; first < exceeded.Length; first += cross.Columns)
        {
            var targets = exceeded[first..Math.Min(first + cross.Columns, exceeded.Length)];
            var block = CrossWith(targets);
            for (var k = 0; k < targets.Length; k++)
            {
                for (var list = 0; list < weights.Length; list++)
                {
                    RankOne.AddPositiveParts(variances[sensorCount + targets[k]] - level, weights[list], block.Column(k), excesses[list]);
                }
            }
        }

        return excesses;
    }

    [MethodImpl(AggressiveOptimization)]
    private int[] Exceeded(double level)
    {
        List<int> targets = [];
        for (var row = sensorCount; row < variances.Length; row++)
        {
            if (variances[row] > level)
            {
                targets.Add(row - sensorCount);
            }
        }

        return [.. targets];
    }

    private double[] Weights(Selection read, double[] precisions)
    {
        double[] rises = [.. precisions];
        for (var k = 0; k < read.Sensors.Length; k++)
        {
            rises[read.Sensors[k]] = Math.Max(0, rises[read.Sensors[k]] - read.Precisions[k]);
        }

        RankOne.TurnIntoWeights(variances.AsSpan(0, sensorCount), rises);
        return rises;
    }

    /// <summary>The posterior covariance of every sensor with some targets.</summary>
    private Dense CrossWith(int[] targets)
    {
        var block = scenario.Observables.SensorsWithTargets(targets, cross.ColumnRange(0, targets.Length));
        var gains = posterior.Gains;
        var ofRead = block.PickRows(posterior.Sensors);
        for (var k = 0; k < targets.Length && loweredWeight > 0; k++)
        {
            ofRead[loweredPlace, k] -= loweredWeight * gains[sensorCount + targets[k], loweredPlace];
        }

        for (var k = 0; k < targets.Length; k++)
        {
            Product.AddTo(-1, gains.RowRange(0, sensorCount), ofRead.Column(k), block.Column(k));
        }

        return block;
    }

    private void Show(Selection read)
    {
        if (ReferenceEquals(read, shown))
        {
            return;
        }

        shown = read;
        loweredWeight = 0;
        var changed = held.SensorsThatDifferIn(read);
        if (changed is [var sensor] && read.PrecisionOf(sensor) < held.PrecisionOf(sensor))
        {
            loweredPlace = posterior.PlaceOf(sensor);
            loweredWeight = posterior.WeightOfAChange(loweredPlace, read.PrecisionOf(sensor));
        }
        else
        {
            Hold(read, changed);
        }

        posterior.Variances.CopyTo(variances, 0);
        if (loweredWeight > 0)
        {
            var gain = posterior.Gains.Column(loweredPlace);
            Vectors.AddProduct(loweredWeight, gain, gain, variances);
        }
    }

    private void Hold(Selection read, List<int> changed)
    {
        if (posterior.Age > LongestAge)
        {
            posterior = new RunningPosterior(scenario);
            changed = [.. read.Sensors];
        }

        foreach (var sensor in changed)
        {
            posterior.Set(sensor, read.PrecisionOf(sensor));
        }

        held = read;
    }
}
