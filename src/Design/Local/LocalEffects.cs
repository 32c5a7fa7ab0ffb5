namespace Acuity.Design;

/// <summary>One scenario's variances after a local analysis. A rise in a precision changes only those of the states near to it.</summary>
internal sealed class LocalEffects(LocalScenario scenario, double[] precisions) : IEffects
{
    private double[] Whitened => field ??= scenario.Whitened(precisions);

    public double Ratio => scenario.RatioOf(Whitened);

    private bool IsMean => scenario.Criterion == Criterion.Total;

    public double ExcessOver(double level) => IsMean ? Math.Max(0, Whitened.Sum() - level) : RankOne.SumAbove(level, Whitened);

    public double[] Excesses(double[] rises, double level)
    {
        if (IsMean)
        {
            return Array.ConvertAll(Ratios(rises), ratio => Math.Max(0, ratio - level));
        }

        var now = ExcessOver(level);
        var excesses = Lists.Of(rises.Length, _ => now);
        var exceeded = Lists.Where(Whitened.Length, target => Whitened[target] > level);
        ForEachFall(exceeded, rises, (target, sensor, fall) => excesses[sensor] -= Math.Min(fall, Whitened[target] - level));
        return Array.ConvertAll(excesses, excess => Math.Max(0, excess));
    }

    public double[] Ratios(double[] rises) => IsMean ? MeansAfter(rises) : LargestAfter(rises);

    public Cut Separating()
    {
        var gains = new double[precisions.Length];
        var update = new LocalUpdate(scenario);
        foreach (var target in IsMean ? Lists.Indices(Whitened.Length) : [Vectors.IndexOfMax(Whitened)])
        {
            update.Analyze(scenario.States[target], precisions, scenario.SensorVariances);
            for (var k = 0; k < update.Sensors.Length; k++)
            {
                var sensor = update.Sensors[k];
                var slope = update.Covariances[k] * update.Covariances[k] * update.InformationRate(k, precisions[sensor]);
                gains[sensor] += scenario.Weights[target] * slope;
            }
        }

        var finite = Selection.Of(precisions).Finite();
        var excess = (Ratio * (1 - LocalProblem.Rounding)) - 1;
        return new Cut(gains, excess + Vectors.Dot(gains.Pick(finite.Sensors), finite.Precisions));
    }

    /// <summary>The targets that carry most of the excess over the bound, worst first.</summary>
    public int[] Uncovered() => Feasibility.MostBlamed(Whitened, scenario.Criterion);

    private double[] MeansAfter(double[] rises)
    {
        var now = Ratio;
        var means = Lists.Of(rises.Length, _ => now);
        ForEachFall(Lists.Indices(Whitened.Length), rises, (_, sensor, fall) => means[sensor] = Math.Max(0, means[sensor] - fall));
        return means;
    }

    /// <summary>From the worst target down, only the sensors that have lowered every target so far need to look at the next.</summary>
    private double[] LargestAfter(double[] rises)
    {
        var largest = new double[rises.Length];
        var open = Lists.Indices(rises.Length);
        var falls = new double[rises.Length];
        foreach (var target in Lists.Indices(Whitened.Length).Descending(target => Whitened[target]))
        {
            open = Array.FindAll(open, sensor => largest[sensor] < Whitened[target]);
            if (open.Length == 0)
            {
                break;
            }

            Array.ForEach(open, sensor => falls[sensor] = 0);
            ForEachFall([target], rises, (_, sensor, fall) => falls[sensor] = fall);
            Array.ForEach(open, sensor => largest[sensor] = Math.Max(largest[sensor], Whitened[target] - falls[sensor]));
        }

        return largest;
    }

    /// <summary>Tells of each of some targets, and each sensor near to it, by how much that sensor's rise lowers its variance.</summary>
    private void ForEachFall(int[] targets, double[] rises, Action<int, int, double> tell)
    {
        var update = new LocalUpdate(scenario);
        foreach (var target in targets)
        {
            update.Analyze(scenario.States[target], precisions, scenario.SensorVariances);
            for (var k = 0; k < update.Sensors.Length; k++)
            {
                var sensor = update.Sensors[k];
                if (rises[sensor] > 0)
                {
                    tell(target, sensor, scenario.Weights[target] * update.Fall(k, precisions[sensor], precisions[sensor] + rises[sensor]));
                }
            }
        }
    }
}
