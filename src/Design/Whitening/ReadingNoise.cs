namespace Acuity.Design;

internal static class ReadingNoise
{
    /// <summary>The lower triangular root of the covariance of some sensors' noise: the floor, plus one over each precision.</summary>
    public static Dense Root(NoiseFloor? floor, int[] sensors, double[] precisions)
    {
        var covariance = floor?.Covariance is { } whole
            ? Dense.Of(whole).PickColumns(sensors).PickRows(sensors)
            : new Dense(sensors.Length, sensors.Length);
        for (var k = 0; k < sensors.Length; k++)
        {
            covariance[k, k] = (floor?.Variance(sensors[k]) ?? 0) + (1 / precisions[k]);
        }

        var root = new Dense(sensors.Length, sensors.Length);
        Require.That(Cholesky.TryFactorShifted(covariance, root), NoiseFloor.Place, $"is not positive semidefinite");
        root.ClearUpper();
        return root;
    }
}
