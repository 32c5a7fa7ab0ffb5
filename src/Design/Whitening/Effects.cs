namespace Acuity.Design;

/// <summary>
/// What a rise δ in one sensor's precision would do, for every sensor at once. It takes w·P Pᵀ from the targets' posterior, where
/// P is their covariance with that sensor, Q is its own variance, and w = 1/(Q + 1/δ).
/// </summary>
internal sealed class Effects(Update update) : IEffects
{
    // The most values of P that are held at once, and the fewest targets for which they are.
    private const int MostValues = 1 << 21;
    private const int LeastTargets = 48;

    // Below this share of its prior variance, what is left of a sensor's variance is rounding, on the factors or on covariances.
    private const double RoundingOnFactors = Conditioning.RankTolerance * Conditioning.RankTolerance;
    private const double RoundingOnCovariances = 1e-11;

    // The spectrum of more targets than this costs more than a better bound on the count is worth.
    private const int MostTargetsForASpectrum = 400;

    // A search asks about several instruments at one level, and they share P.
    private Sample? sample;
    private Boxed<Dense>? eigenCross;

    public double Ratio => update.Ratio;

    private Criterion Criterion => update.Scenario.Criterion;

    private int BlockSize => Math.Max(LeastTargets, MostValues / update.Scenario.Sensors.Count);

    private (double[] Values, Dense Directions) Spectrum => ((FactorUpdate)update).Spectrum;

    /// <summary>A sensor lowers the posterior along one direction only. This is the fewest directions that would have to go.</summary>
    public static int DirectionsToRemove(FactorUpdate update)
    {
        const double Safety = 1e-9;
        var scenario = update.Scenario;
        var isCountable = scenario.Targets.Own is null && scenario.Targets.Count <= MostTargetsForASpectrum
            && !scenario.NeedsReplicas(update.Read);
        if (scenario.Criterion == Criterion.Worst || !isCountable)
        {
            return 1;
        }

        var values = update.Spectrum.Values;
        var count = scenario.Criterion == Criterion.Spectral
            ? values.Count(value => value > 1 + Safety)
            : Enumerable.Range(1, values.Length).Count(kept => values[..kept].Sum() > 1 + Safety);
        return Math.Max(1, count);
    }

    public double ExcessOver(double level)
    {
        var values = Criterion switch
        {
            Criterion.Total => [update.Ratio],
            Criterion.Worst => update.TargetVariances,
            _ => Spectrum.Values,
        };
        return RankOne.SumAbove(level, values);
    }

    public double[] Excesses(double[] rises, double level)
    {
        var weights = Weights(rises);
        var excesses = new double[weights.Length];
        if (Criterion == Criterion.Total || level <= 0)
        {
            var excess = ExcessOver(level);
            var gains = update.RoughTotalGains;
            return Lists.Of(weights.Length, i => Math.Max(0, excess - (weights[i] * gains[i])));
        }

        if (Criterion == Criterion.Spectral)
        {
            var values = Spectrum.Values;
            for (var rank = values.Length - 1; rank >= 0 && values[rank] > level; rank--)
            {
                Vectors.Add(1, Array.ConvertAll(Eigenvalues(rank, weights), value => Math.Max(0, value - level)), excesses);
            }

            return excesses;
        }

        var (_, targets, cross) = SampleAbove(level);
        var sampled = 0.0;
        for (var k = 0; k < targets.Length; k++)
        {
            var excess = update.TargetVariances[targets[k]] - level;
            RankOne.AddPositiveParts(excess, weights, cross.Column(k), excesses);
            sampled += excess;
        }

        Vectors.Scale(sampled > 0 ? ExcessOver(level) / sampled : 1, excesses);
        return excesses;
    }

    public double[] Ratios(double[] rises)
    {
        if (Criterion != Criterion.Worst)
        {
            return Criterion == Criterion.Total ? Excesses(rises, 0) : Eigenvalues(Spectrum.Values.Length - 1, Weights(rises));
        }

        // The targets are taken from the worst down, until the rest could not be the worst after any one rise.
        var weights = Weights(rises);
        var variances = update.TargetVariances;
        var ratios = new double[weights.Length];
        foreach (var targets in update.Scenario.AllTargets.Descending(target => variances[target]).Chunk(BlockSize))
        {
            if (variances[targets[0]] <= ratios.Min())
            {
                break;
            }

            var cross = update.Cross(targets);
            for (var k = 0; k < targets.Length; k++)
            {
                RankOne.KeepLargest(variances[targets[k]], weights, cross.Column(k), ratios);
            }
        }

        return ratios;
    }

    public Cut Separating()
    {
        var cut = Cut.Separating(update.Scenario.Exactly(update.Read));
        return update.Scenario.NeedsReplicas(update.Read) ? cut with { Demand = 0 } : cut;
    }

    [MethodImpl(AggressiveOptimization)]
    private double[] Weights(double[] rises)
    {
        var variances = update.SensorVariances;
        var rounding = update is FactorUpdate ? RoundingOnFactors : RoundingOnCovariances;
        var sensors = update.Scenario.Sensors;
        var weights = new double[rises.Length];
        for (var i = 0; i < weights.Length; i++)
        {
            var isInformative = rises[i] > 0 && (double.IsFinite(rises[i]) || variances[i] > rounding * sensors.Variance(i));
            weights[i] = isInformative ? 1 / (variances[i] + (1 / rises[i])) : 0;
        }

        return weights;
    }

    private double[] Eigenvalues(int rank, double[] weights)
    {
        eigenCross ??= new(((FactorUpdate)update).CrossOf(Spectrum.Directions));
        return RankOne.EigenvalueAfter(rank, Spectrum.Values, weights, eigenCross.Value);
    }

    private Sample SampleAbove(double level)
    {
        if (sample is { } known && known.Level == level)
        {
            return known;
        }

        var variances = update.TargetVariances;
        var above = Lists.Where(variances.Length, target => variances[target] > level);
        var count = Math.Min(above.Length, BlockSize);
        var targets = Lists.Of(count, k => above[(int)((k + 0.5) * above.Length / count)]);

        // Another thread may replace the cached sample with one for a different level, so the local one is returned.
        var fresh = new Sample(level, targets, count == 0 ? default : update.Cross(targets));
        sample = fresh;
        return fresh;
    }

    private sealed record Sample(double Level, int[] Targets, Dense Cross);
}
