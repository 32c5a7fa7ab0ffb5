namespace Acuity.Abstractions;

/// <summary>The question: which precisions meet this bound on this prior at least cost?</summary>
/// <param name="Prior">The states and the candidate sensors.</param>
/// <param name="Bound">The accuracy to reach.</param>
public sealed record DesignProblem(JointPrior Prior, Bound Bound)
{
    private readonly ChannelMap channels = ChannelMap.None;

    /// <summary>The states and the candidate sensors.</summary>
    public JointPrior Prior { get; init => field = Require.NotNull(value); } = Require.NotNull(Prior);

    /// <summary>The accuracy to reach.</summary>
    public Bound Bound { get; init => field = Require.NotNull(value); } = Require.NotNull(Bound);

    /// <summary>The cost of a unit of precision: one value for all, one for each device, or one for each sensor. Default: 1.</summary>
    public IReadOnlyList<double> Costs { get; init => field = Require.NotNull(value); } = [1];

    /// <summary>The highest precision on offer, laid out like <see cref="Costs"/>; 0 forbids a sensor. Default: infinity.</summary>
    public IReadOnlyList<double> MaxPrecisions { get; init => field = Require.NotNull(value); } = [double.PositiveInfinity];

    /// <summary>Precision that is in place and paid for, laid out like <see cref="Costs"/>. Default: 0.</summary>
    public IReadOnlyList<double> Installed { get; init => field = Require.NotNull(value); } = [0];

    /// <summary>
    /// The devices that have several of the prior's sensors as channels. Any other sensor stays a device, and all are numbered in the
    /// order of their first channels. A design still has a precision for each channel. In a list with a value for each sensor, every
    /// channel has that of its device. Default: none.
    /// </summary>
    public IReadOnlyList<MultiChannelDevice> Devices
    {
        get => channels.Listed;
        init => channels = Require.NotNull(value).Count == 0 ? ChannelMap.None : new ChannelMap([.. value]);
    }

    /// <summary>
    /// For a standing network or a schedule: a device with k here is read at steps k, 2k and so on, with one precision that is priced
    /// once. One value for all, or one for each device. Default: 0, for no fixed rate.
    /// </summary>
    public IReadOnlyList<int> Every
    {
        get;
        init
        {
            field = [.. Require.NotNull(value)];
            HasRates = value.Any(steps => steps != 0);
        }
    } = [0];

    /// <summary>For a schedule: the most that all of a device's readings may cost, like <see cref="Every"/>. Default: infinity.</summary>
    public IReadOnlyList<double> Energy { get; init => field = Require.NotNull(value); } = [double.PositiveInfinity];

    /// <summary>For a schedule whose readings are on or off. Default: null, and each may have any precision up to its cap.</summary>
    public OnOff? OnOff { get; init; }

    /// <summary>What the bound applies to. Default: null, for all states.</summary>
    public Targets? Targets { get; init; }

    /// <summary>Error that no precision removes. Default: none.</summary>
    public NoiseFloor? NoiseFloor { get; init; }

    /// <summary>Further priors over the same sensors. One design meets the bound in each, with that one's own gain.</summary>
    public IReadOnlyList<JointPrior> OtherScenarios { get; init => field = Require.NotNull(value); } = [];

    /// <summary>The most to spend. With a budget the bound gives only a shape, and the design meets the least multiple of it.</summary>
    public double? Budget { get; init; }

    /// <summary>The most new sites to use, each at its cap. As with a <see cref="Budget"/>, the bound then gives only a shape.</summary>
    public int? Count { get; init; }

    /// <summary>The catalogue. With one, a design buys at most one instrument for each site, and its cost is money.</summary>
    public IReadOnlyList<Instrument> Instruments { get; init => field = Require.NotNull(value); } = [];

    /// <summary>The sites' prices and rules. Default: none.</summary>
    public Sites Sites { get; init => field = Require.NotNull(value); } = new();

    /// <summary>1 if the bound must hold after the loss of any one device. Default: 0.</summary>
    public int Failures { get; init; }

    /// <summary>The precisions of a similar problem, from which a designer may start. Default: none.</summary>
    public IReadOnlyList<double>? WarmStart { get; init; }

    /// <summary><see cref="Prior"/>, then <see cref="OtherScenarios"/>.</summary>
    public IReadOnlyList<JointPrior> Scenarios => [Prior, .. OtherScenarios];

    /// <summary>The number of quantities that the bound applies to.</summary>
    public int TargetCount => Targets?.Count ?? Prior.StateCount;

    /// <summary>Whether the question is for the best accuracy within a budget, a count or the rules, not for the least cost.</summary>
    internal bool SeeksAccuracy => Budget is not null || Count is not null || OnOff?.SeeksTheBest == true;

    internal bool HasRates { get; private init; }

    internal bool HasEnergyLimits => Energy.Any(double.IsFinite);

    internal SensorLayout Layout => new(channels, Prior.DeviceCount, Prior.Steps);

    /// <summary>Where each sensor of one step is, if the prior or the sites tell.</summary>
    internal Coordinates? Places => Prior.Source.Places ?? SitePlaces;

    /// <summary>The same by the sites alone, which may give one place for each device.</summary>
    internal Coordinates? SitePlaces => Sites.Coordinates?.X.Count < Prior.DeviceCount
        ? Sites.Coordinates.Pick([.. Enumerable.Range(0, Prior.DeviceCount).Select(Layout.DeviceOf)])
        : Sites.Coordinates;

    /// <summary>The name of a target, by its index from 0.</summary>
    public string TargetName(int target) => Targets switch
    {
        null => Prior.StateName(target),
        { States: { } states } => Prior.StateName(states[target]),
        _ => Targets.Names?[target] ?? Invariant($"t{target + 1}"),
    };

    /// <summary>The cost of a unit of one sensor's precision. A channel has an equal share of its device's.</summary>
    public double Cost(int sensor) => DeviceCost(sensor) / Layout.WidthOf(sensor);

    /// <summary>The cap on one sensor's precision.</summary>
    public double MaxPrecision(int sensor) => IsDue(sensor) ? ValueOf(MaxPrecisions, sensor) : 0;

    /// <summary>The precision that one sensor has already. A surveyed place has its cap, unless it is given a precision.</summary>
    public double InstalledPrecision(int sensor)
    {
        var given = IsDue(sensor) ? ValueOf(Installed, sensor) : 0;
        return given == 0 && Prior.Source.IsSurveyed(sensor) ? Prior.Kernel!.ExactPrecision(MaxPrecision(sensor)) : given;
    }

    /// <summary>This problem with every sensor but the given ones forbidden, or held to what is installed.</summary>
    public DesignProblem RestrictedTo(IEnumerable<int> sensors)
    {
        ArgumentNullException.ThrowIfNull(sensors);
        var caps = new double[Prior.SensorCount];
        for (var sensor = 0; sensor < caps.Length; sensor++)
        {
            caps[sensor] = InstalledPrecision(sensor);
        }

        foreach (var sensor in Layout.WithTied([.. sensors]))
        {
            caps[sensor] = MaxPrecision(sensor);
        }

        return this with { MaxPrecisions = caps };
    }

    /// <summary>This problem with the bound's <see cref="Bound.Scale"/> replaced.</summary>
    public DesignProblem AtScale(double scale) => this with { Bound = Bound with { Scale = scale } };

    /// <summary>The cost of a unit of precision in all of a sensor's device, at that step.</summary>
    internal double DeviceCost(int sensor) => PaidFor(sensor, 1);

    /// <summary>A sensor's entry in <see cref="Costs"/>.</summary>
    internal double GivenCost(int sensor) => ValueOf(Costs, sensor);

    /// <summary>What it costs to give all of a sensor's device some precision at that step, beside what is installed.</summary>
    internal double DeviceCostAt(int sensor, double precision) => PaidFor(sensor, Math.Max(0, precision - InstalledPrecision(sensor)));

    internal int EveryOf(int device) => Every[Every.Count == 1 ? 0 : device];

    /// <summary>Whether the rate of a sensor's device lets it read at a step, from 1.</summary>
    internal bool IsDueAt(int sensor, int step) => step % Math.Max(1, EveryOf(Layout.DeviceOf(sensor))) == 0;

    internal double EnergyOf(int device) => Energy[Energy.Count == 1 ? 0 : device];

    /// <summary>What a user calls a sensor: its device's name.</summary>
    internal string NameOf(int sensor) => channels.NameOf(Layout.DeviceOf(sensor)) ?? Prior.SensorName(sensor);

    /// <summary>The same, with its step where there are several.</summary>
    internal string LabelOf(int sensor) => NameOf(sensor) + (Prior.Steps > 1 ? Invariant($"@{Prior.SensorStep(sensor)}") : "");

    internal string DeviceName(int device) => NameOf(channels.ChannelsOf(device)[0]);

    /// <summary>The sensors that some precisions use, as a user counts them: one for each device at each step.</summary>
    internal int[] InUse(IReadOnlyList<double> precisions) =>
        Layout.Firsts(Enumerable.Range(0, precisions.Count).Where(sensor => precisions[sensor] > 0));

    /// <summary>The distance between two devices. Where each channel has a place, that between the nearest.</summary>
    internal double Distance(int site, int other)
    {
        var places = Sites.Coordinates!;
        return places.X.Count == Layout.DeviceCount
            ? places.Distance(site, other)
            : channels.ChannelsOf(site).Min(own => channels.ChannelsOf(other).Min(far => places.Distance(own, far)));
    }

    /// <summary>This problem with the bound multiplied by a factor.</summary>
    internal DesignProblem Scaled(double factor) => AtScale(Bound.Scale * factor);

    /// <summary>This problem with each scenario's prior changed.</summary>
    internal DesignProblem WithPriors(Func<JointPrior, JointPrior> change) =>
        this with { Prior = change(Prior), OtherScenarios = [.. OtherScenarios.Select(change)] };

    /// <summary>Whether so many sensors leave none to tell an unknown mean. The figures then show only the vague level.</summary>
    internal bool LeavesTheMeanUnread(int sensors)
    {
        // A contrast, whose weights sum to 0, does not depend on the mean.
        const double Rounding = 1e-12;
        var weights = Targets?.Weights;
        var areContrasts = weights?.RowSums().InfinityNorm() <= Rounding * weights?.InfinityNorm();
        return sensors <= Failures && !areContrasts && Scenarios.Any(prior => prior.Hints.HasVagueLevel);
    }

    /// <summary>The precision that an instrument gives a sensor. It adds to what is installed, up to the cap.</summary>
    internal double PrecisionWith(Instrument? instrument, int sensor) =>
        Math.Min(MaxPrecision(sensor), InstalledPrecision(sensor) + (instrument?.Precision ?? 0));

    /// <summary>The highest precision that a sensor can be given: its cap, or what the best instrument that fits gives it.</summary>
    internal double BestPrecision(int sensor)
    {
        if (Instruments.Count == 0)
        {
            return MaxPrecision(sensor);
        }

        var fitting = Instruments.Where(instrument => instrument.Fits(Layout.DeviceOf(sensor)));
        return PrecisionWith(fitting.MaxBy(instrument => instrument.Precision), sensor);
    }

    /// <summary>Whether a device has a sensor installed, at any step.</summary>
    internal bool IsInstalledAt(int site) => Layout.Devices.SensorsOf(site).Any(sensor => InstalledPrecision(sensor) > 0);

    /// <summary>Whether a device may be read, at any step.</summary>
    internal bool IsAllowedAt(int site) => Layout.Devices.SensorsOf(site).Any(sensor => MaxPrecision(sensor) > 0);

    /// <summary>What a design costs in this problem: the price of its instruments, or else the cost of its precisions.</summary>
    internal double CostOf(SensorDesign design) => Instruments.Count == 0
        ? CostOf(design.Precisions)
        : design.Instruments.Select((instrument, site) => instrument is null ? 0 : Sites.PriceOf(instrument, site)).Sum();

    /// <summary>The cost of what these precisions add to the installed ones.</summary>
    internal double CostOf(IReadOnlyList<double> precisions)
    {
        var total = 0.0;
        for (var i = 0; i < precisions.Count; i++)
        {
            total += DeviceCostAt(i, precisions[i]) / Layout.WidthOf(i);
        }

        return total;
    }

    private double PaidFor(int sensor, double added)
    {
        if (OnOff is null)
        {
            return HasRates && !IsPriced(sensor) ? 0 : GivenCost(sensor) * added;
        }

        // The division comes first, so that a whole reading costs its price to the last digit.
        var room = MaxPrecision(sensor) - InstalledPrecision(sensor);
        return room > 0 ? GivenCost(sensor) * (added / room) : 0;
    }

    /// <summary>A standing network has one sensor for all steps, which is always due.</summary>
    private bool IsDue(int sensor) => !HasRates || Prior.Steps == 1 || IsDueAt(sensor, Prior.SensorStep(sensor));

    /// <summary>A device with a fixed rate is paid for once, at its first reading.</summary>
    private bool IsPriced(int sensor)
    {
        if (Prior.Steps == 1 || EveryOf(Layout.DeviceOf(sensor)) == 0)
        {
            return true;
        }

        var earlier = Enumerable.Range(1, Prior.SensorStep(sensor) - 1).Select(back => sensor - (back * Prior.DeviceCount));
        return MaxPrecision(sensor) > 0 && !earlier.Any(other => MaxPrecision(other) > 0);
    }

    private double ValueOf(IReadOnlyList<double> values, int sensor) =>
        values[!channels.IsEmpty && values.Count == Layout.DeviceCount ? Layout.DeviceOf(sensor) : sensor % values.Count];
}
