namespace Acuity.Pruning;

/// <summary>What pruning counts and removes: single sensors, or devices at all their steps. Unit u holds sensors u, u + count, ….</summary>
internal sealed class Units
{
    private readonly int sensorCount;

    public Units(JointPrior prior, Candidates candidates, PruningOptions options)
    {
        (sensorCount, Count) = (prior.SensorCount, options.WholeDevices ? prior.DeviceCount : prior.SensorCount);
        Kept = Of(options.Keep.Select(sensor => Require.Between(sensor, 0, sensorCount - 1, "the index of a sensor to keep")));
        Optional = [.. Of(candidates.Allowed()).Except(Kept)];
    }

    public int Count { get; }

    /// <summary>The number of sensors in a unit.</summary>
    public int Size => sensorCount / Count;

    /// <summary>The units that must stay.</summary>
    public int[] Kept { get; }

    /// <summary>The other units that are of any use.</summary>
    public int[] Optional { get; }

    public int[] Of(IEnumerable<int> sensors) => [.. sensors.Select(sensor => sensor % Count).Distinct().Order()];

    public int[] Sensors(params IEnumerable<int> units) =>
        [.. units.SelectMany(unit => Enumerable.Range(0, Size).Select(step => unit + (step * Count))).Order()];
}
