namespace Acuity.Design;

/// <summary>
/// What the checks and the searches ask of a problem, whether its posterior is that of one update or that of a running filter.
/// Precisions lie between 0 and their caps, and the ratio is to be at most 1.
/// </summary>
/// <param name="Costs">The cost of a unit of each sensor's precision.</param>
/// <param name="Caps">The highest precision: 0 for a sensor that is forbidden or never varies.</param>
internal abstract record PosedProblem(double[] Costs, double[] Caps)
{
    /// <summary>Tied sensors have equal costs and caps.</summary>
    public SensorLayout Layout { get; init; } = new(ChannelMap.None, Costs.Length, 1);

    /// <summary>Where the bound must survive the loss of any one device: the number of devices. Otherwise 0.</summary>
    public int FallibleDevices { get; init; }

    public int SensorCount => Costs.Length;

    /// <summary>The device that takes a sensor with it when it fails.</summary>
    public int DeviceOf(int sensor) => Layout.DeviceOf(sensor);

    public int[] Allowed() => Lists.Where(SensorCount, sensor => Caps[sensor] > 0);

    /// <summary>The sensors that may get more than is installed.</summary>
    public int[] Improvable(double[] installed) => Lists.Where(SensorCount, sensor => Caps[sensor] > installed[sensor]);

    public double CostOf(Selection read) => Vectors.Dot(Costs.Pick(read.Sensors), read.Precisions);

    /// <summary>The selection itself, with −1; then, if devices may fail, each device with what its loss leaves.</summary>
    public IEnumerable<(int Lost, Selection Left)> Outcomes(Selection read)
    {
        yield return (-1, read);
        if (FallibleDevices == 0)
        {
            yield break;
        }

        foreach (var device in read.Sensors.Select(DeviceOf).Distinct())
        {
            yield return (device, read.Where(sensor => DeviceOf(sensor) != device));
        }
    }

    /// <summary>The direct check: the ratio in the scenario, and after the loss, where it is worst.</summary>
    public abstract double Ratio(Selection read);

    /// <summary>The same by a quicker way, where there is one, which is no check.</summary>
    public virtual double Estimate(Selection read) => Ratio(read);

    /// <summary>The direct check for every allowed sensor at its cap.</summary>
    public abstract double BestRatio();

    /// <summary>Whether finite precisions, up to these, meet the bound. Infinite ones stand for a limit.</summary>
    public abstract bool IsAttained(Selection read);

    /// <summary>Whether the ratio of the direct check is at most 1 whatever rounding may have done.</summary>
    public abstract bool SurelyMeets(Selection read, double ratio);

    /// <summary>Whether precisions that seem to miss the bound do so whatever rounding may have done.</summary>
    public abstract bool SurelyMisses(Selection read, double ratio);

    /// <summary>Why the bound is out of reach; null if it is not, or if that cannot be proven.</summary>
    public abstract Infeasibility? Obstacle();

    /// <summary>The user's targets that carry most of the excess over the bound, worst first.</summary>
    public abstract int[] Uncovered(Selection read);

    /// <summary>For precisions that miss the bound: no fewer further sensors than this can meet it.</summary>
    public abstract int FewestMore(Selection read);

    /// <summary>For each scenario: the posterior of these very readings, and what any one rise would make of it.</summary>
    public abstract IEnumerable<IEffects> EffectsOf(Selection read);

    /// <summary>A quicker way to the excesses of a series of networks, up to some precisions. Null where there is none.</summary>
    public virtual RunningEffects? Running(double[] highest) => null;
}
