namespace Acuity.Design;

/// <summary>The Kalman gain of some readings, and the variances that it leaves.</summary>
/// <param name="Matrix">One row a target, one column a sensor that is read.</param>
/// <param name="Variances">One for each target.</param>
internal sealed record Gain(Dense Matrix, double[] Variances)
{
    public static Gain Of(Observables observables, Selection read)
    {
        var owners = observables.OwnersAmong(read.Sensors);
        var given = new Conditioning(observables.SensorVectors(read.Sensors, owners), read.Precisions);
        var gain = new Gain(new Dense(observables.Targets.Count, read.Sensors.Length), new double[observables.Targets.Count]);
        foreach (var targets in Lists.Indices(observables.Targets.Count).Chunk(Quantities.BlockRows))
        {
            var vectors = observables.TargetVectors(targets, owners);
            given.TransposedGain(vectors).TransposeTo(gain.Matrix.RowRange(targets[0], targets.Length));
            foreach (var (k, variance) in given.Residual(vectors).SquaredColumnNorms().Index())
            {
                gain.Variances[targets[k]] = variance + observables.VarianceOutside(targets[k], owners);
            }
        }

        return gain;
    }
}
