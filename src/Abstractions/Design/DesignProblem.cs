namespace Acuity.Abstractions;

/// <summary>The question: which precisions meet this bound on this prior at least cost?</summary>
/// <param name="Prior">The states and the candidate sensors.</param>
/// <param name="Bound">The accuracy to reach.</param>
public sealed record DesignProblem(JointPrior Prior, Bound Bound)
{
    /// <summary>The cost of a unit of precision: one value for all, one for each device, or one for each sensor. Default: 1.</summary>
    public IReadOnlyList<double> Costs { get; init; } = [1];

    /// <summary>The highest precision on offer, laid out like <see cref="Costs"/>; 0 forbids a sensor. Default: infinity.</summary>
    public IReadOnlyList<double> MaxPrecisions { get; init; } = [double.PositiveInfinity];

    /// <summary>The cost of a unit of one sensor's precision.</summary>
    public double Cost(int sensor) => Costs[sensor % Costs.Count];

    /// <summary>The cap on one sensor's precision.</summary>
    public double MaxPrecision(int sensor) => MaxPrecisions[sensor % MaxPrecisions.Count];

    /// <summary>This problem with every sensor forbidden but the given ones.</summary>
    public DesignProblem RestrictedTo(IEnumerable<int> sensors)
    {
        var caps = new double[Prior.SensorCount];
        foreach (var sensor in sensors)
        {
            caps[sensor] = MaxPrecision(sensor);
        }

        return this with { MaxPrecisions = caps };
    }

    /// <summary>This problem with the bound's <see cref="Bound.Scale"/> replaced.</summary>
    public DesignProblem AtScale(double scale) => this with { Bound = Bound with { Scale = scale } };

    internal double CostOf(IReadOnlyList<double> precisions)
    {
        var total = 0.0;
        for (var i = 0; i < precisions.Count; i++)
        {
            total += Cost(i) * precisions[i];
        }

        return total;
    }

    internal void Check()
    {
        var (given, states) = (Bound.Values.Count, Prior.StateCount);
        Require.That(
            given == states || (given == 1 && Bound.Matrix is null),
            Bound.Place,
            $"is sized for {given} states, but the prior has {states}");
        CheckPerSensor(Costs, Limits.Magnitude, "sensors.cost");
        CheckPerSensor(MaxPrecisions, double.PositiveInfinity, "sensors.maxPrecision");
    }

    private void CheckPerSensor(IReadOnlyList<double> values, double most, string place)
    {
        if (values.Count != 1 && values.Count != Prior.DeviceCount && values.Count != Prior.SensorCount)
        {
            var perDevice = Prior.Steps > 1 ? Invariant($", {Prior.DeviceCount} (repeated at every step)") : "";
            throw new InputException(place, Invariant($"has {values.Count} values, but needs 1{perDevice} or {Prior.SensorCount}"));
        }

        for (var i = 0; i < values.Count; i++)
        {
            if (!(values[i] >= 0 && values[i] <= most))
            {
                var at = values.Count == 1 ? place : Invariant($"{place}, value {i + 1}");
                throw values[i] < 0
                    ? new InputException(at, Invariant($"must not be negative, but is {values[i]}"))
                    : Require.Unusable(values[i], at);
            }
        }
    }
}
