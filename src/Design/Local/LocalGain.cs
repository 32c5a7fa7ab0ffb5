namespace Acuity.Design;

/// <summary>The gain of a local analysis, in which each target weighs only the readings near to it.</summary>
internal sealed class LocalGain : IGain
{
    // For each target: the places of its readings among the sensors in use, and their weights.
    private readonly int[][] readings;
    private readonly double[][] weights;

    public LocalGain(LocalScenario scenario, Selection read)
    {
        var targets = scenario.States.Length;
        var precisions = read.Spread(scenario.Prior.SensorCount);
        readings = new int[targets][];
        weights = new double[targets][];
        Variances = new double[targets];
        NoiseVariances = new double[targets];
        scenario.InParts((update, first, end) =>
        {
            for (var target = first; target < end; target++)
            {
                update.Analyze(scenario.States[target], precisions, precisions);
                var sensors = update.Sensors.ToArray();
                readings[target] = Array.ConvertAll(sensors, sensor => Array.BinarySearch(read.Sensors, sensor));
                weights[target] = Lists.Of(sensors.Length, k => update.Covariances[k] / update.Noise(k, precisions[sensors[k]]));
                Variances[target] = update.Variance;

                // The analysis takes a far reading to be noisier than it is, but its real noise is what reaches the estimate.
                double Noise(int sensor) => scenario.Floor(sensor) + (1 / precisions[sensor]);
                NoiseVariances[target] = weights[target].Zip(sensors, (weight, sensor) => weight * weight * Noise(sensor)).Sum();
            }
        });
    }

    public double[] Variances { get; }

    /// <summary>The variance that the readings' noise brings to each estimate.</summary>
    public double[] NoiseVariances { get; }

    [MethodImpl(AggressiveOptimization)]
    public void AddTo(double factor, ReadOnlySpan<double> innovations, Span<double> estimates)
    {
        for (var target = 0; target < estimates.Length; target++)
        {
            var sum = 0.0;
            for (var k = 0; k < readings[target].Length; k++)
            {
                sum += weights[target][k] * innovations[readings[target][k]];
            }

            estimates[target] += factor * sum;
        }
    }
}
