namespace Acuity.Abstractions;

/// <summary>
/// The one map from a prior's sensors, which are its channels step by step, to what is chosen. The channels of a device at one step are
/// <em>tied</em>: they share one precision, and a user counts them as one sensor.
/// </summary>
/// <param name="Map">The devices.</param>
/// <param name="Channels">The number of sensors at one step.</param>
/// <param name="Steps">The number of steps.</param>
internal readonly record struct SensorLayout(ChannelMap Map, int Channels, int Steps)
{
    /// <summary>Each device, at all its steps.</summary>
    public Grouping Devices => new(this, Steps);

    /// <summary>Each device at each step.</summary>
    public Grouping Ties => new(this, 1);

    public int DeviceCount => Channels - Map.FurtherChannels;

    public bool HasTies => Map.FurtherChannels > 0;

    public int DeviceOf(int sensor) => Map.DeviceOf(sensor % Channels);

    /// <summary>The number of channels of a sensor's device.</summary>
    public int WidthOf(int sensor) => Map.IsEmpty ? 1 : Map.WidthOf(DeviceOf(sensor));

    /// <summary>A sensor and those that it is tied to, in ascending order.</summary>
    public int[] TiedTo(int sensor) => WidthOf(sensor) == 1 ? [sensor] : Ties.SensorsOf(Ties.Of(sensor));

    /// <summary>Some sensors with all that they are tied to, in ascending order.</summary>
    public int[] WithTied(int[] sensors) => HasTies ? [.. sensors.SelectMany(TiedTo).Distinct().Order()] : sensors;

    /// <summary>The first channel for each of some sensors, once, which stands for its device at that step.</summary>
    public int[] Firsts(IEnumerable<int> sensors)
    {
        var layout = this;
        return [.. HasTies ? sensors.Select(sensor => layout.TiedTo(sensor)[0]).Distinct() : sensors];
    }

    /// <summary>The same for all sensors.</summary>
    public int[] Firsts() => Firsts(Enumerable.Range(0, Channels * Steps));

    /// <summary>The largest value among a sensor and those that it is tied to.</summary>
    public double LargestTied(int sensor, Func<int, double> value) => WidthOf(sensor) == 1 ? value(sensor) : TiedTo(sensor).Max(value);

    /// <summary>The sensors of each tie that has several.</summary>
    public IEnumerable<int[]> WideTies()
    {
        var layout = this;
        return from step in Enumerable.Range(0, Steps)
               from device in layout.Map.Listed
               where device.Channels.Count > 1
               select layout.TiedTo(device.Channels[0] + (step * layout.Channels));
    }

    /// <summary>Gives tied sensors the mean of their values, in place. That leaves each sum over tied precisions as it is.</summary>
    public double[] Averaged(double[] values)
    {
        foreach (var tied in WideTies())
        {
            var mean = tied.Average(sensor => values[sensor]);
            Array.ForEach(tied, sensor => values[sensor] = mean);
        }

        return values;
    }

    /// <summary>The ties among some sensors, as the variables of a solver; null if there are none.</summary>
    public TiedVariables? TiesAmong(int[] sensors)
    {
        var tied = HasTies ? new TiedVariables(Array.ConvertAll(sensors, Ties.Of)) : null;
        return tied?.Count < sensors.Length ? tied : null;
    }
}

/// <summary>The sensors in groups, each of which is one device at so many steps: at one, or at all.</summary>
internal readonly record struct Grouping(SensorLayout Layout, int StepsEach)
{
    public int Count => Layout.DeviceCount * (Layout.Steps / StepsEach);

    /// <summary>The most sensors in any group.</summary>
    public int Largest => StepsEach * Layout.Map.Listed.Select(device => device.Channels.Count).DefaultIfEmpty(1).Max();

    public int Of(int sensor) => Layout.DeviceOf(sensor) + (sensor / Layout.Channels / StepsEach * Layout.DeviceCount);

    /// <summary>In ascending order.</summary>
    public int[] SensorsOf(int group)
    {
        var channels = Layout.Map.ChannelsOf(group % Layout.DeviceCount);
        var firstStep = group / Layout.DeviceCount;
        var sensors = new int[channels.Length * StepsEach];
        for (var k = 0; k < sensors.Length; k++)
        {
            sensors[k] = channels[k % channels.Length] + ((firstStep + (k / channels.Length)) * Layout.Channels);
        }

        return sensors;
    }

    public int FirstOf(int group) => SensorsOf(group)[0];
}
