namespace Acuity.Design;

/// <summary>The Kalman gain, with one row a target and one column a sensor in use, and each target's posterior variance.</summary>
internal sealed record Gain(Dense Matrix, double[] Variances) : IGain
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

    public void AddTo(double factor, ReadOnlySpan<double> innovations, Span<double> estimates) =>
        Product.AddTo(factor, Matrix, innovations, estimates);
}
