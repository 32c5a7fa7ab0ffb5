namespace Acuity.Design;

internal static class ReadingNoise
{
    /// <summary>The variance of a reading's noise: the floor, plus one over its precision.</summary>
    public static double Variance(NoiseFloor? floor, int sensor, double precision) => (floor?.Variance(sensor) ?? 0) + (1 / precision);

    /// <summary>Turns standard normal draws, one row a sensor in use, into noise. They may be overwritten.</summary>
    public static Dense Scaled(NoiseFloor? floor, Selection read, Dense standard) => floor?.Covariance is null
        ? standard.ScaleRows(Lists.Of(standard.Rows, k => Math.Sqrt(Variance(floor, read.Sensors[k], read.Precisions[k]))))
        : Product.Of(Root(floor, read.Sensors, read.Precisions), standard);

    /// <summary>The lower triangular root of the covariance of some sensors' noise.</summary>
    public static Dense Root(NoiseFloor? floor, int[] sensors, double[] precisions)
    {
        var covariance = floor?.Covariance is { } whole
            ? Dense.Of(whole).PickColumns(sensors).PickRows(sensors)
            : new Dense(sensors.Length, sensors.Length);
        for (var k = 0; k < sensors.Length; k++)
        {
            covariance[k, k] = Variance(floor, sensors[k], precisions[k]);
        }

        var root = new Dense(sensors.Length, sensors.Length);
        Require.That(Cholesky.TryFactorShifted(covariance, root), NoiseFloor.Place, $"is not positive semidefinite");
        root.ClearUpper();
        return root;
    }
}
