namespace Acuity.Abstractions;

/// <summary>Refuses a design problem whose parts do not fit together. Each place is named as in a problem file.</summary>
internal static class ProblemChecks
{
    // The square of an instrument's noise, and one over it, must stay within the limit on magnitudes.
    private const double LeastDeviation = 1e-50;

    public static void Check(this DesignProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        CheckScenarios(problem);
        CheckBound(problem);
        ChannelChecks.OfTheList(problem.Devices, problem.Prior);
        ScheduleChecks.OfTheLists(problem);
        CheckSensors(problem);
        ChannelChecks.OfTheValues(problem);
        CheckInstruments(problem);
        CheckSites(problem);
        ScheduleChecks.OfTheQuestion(problem);
        Require.Between(problem.Budget ?? 0, 0, Limits.Magnitude, "budget");
        Require.Between(problem.Count ?? 1, 1, int.MaxValue, "count");
        Require.Between(problem.Failures, 0, 1, "failures");
        foreach (var prior in problem.Scenarios)
        {
            prior.Source.Check(problem);
        }
    }

    public static void CheckPrecisions(JointPrior prior, IReadOnlyList<double> precisions)
    {
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(precisions);
        Require.Size(precisions.Count, prior.SensorCount, "precisions", "values");
        Require.That(precisions.All(precision => precision >= 0), "precisions", $"must not be negative or NaN");
    }

    private static void CheckScenarios(DesignProblem problem)
    {
        var first = problem.Prior;
        foreach (var (index, other) in problem.OtherScenarios.Index())
        {
            var place = Invariant($"scenarios, item {index + 2}");
            Require.Size(Require.NotNull(other).SensorCount, first.SensorCount, place, "sensors");
            Require.Size(other.StateCount, first.StateCount, place, "states");
            Require.Size(other.Steps, first.Steps, place, "steps");
            Require.That(Agree(first.SensorNames, other.SensorNames), place, $"names other sensors than the first, or in another order");
            Require.That(Agree(first.StateNames, other.StateNames), place, $"names other states than the first, or in another order");
        }

        foreach (var prior in problem.Scenarios)
        {
            problem.Targets?.Check(prior);
        }
    }

    private static bool Agree(IReadOnlyList<string>? first, IReadOnlyList<string>? second) =>
        first is null || second is null || first.Zip(second).All(pair => pair.First == pair.Second);

    private static void CheckBound(DesignProblem problem)
    {
        var given = problem.Bound.Values.Count;
        var fits = given == problem.TargetCount || (given == 1 && problem.Bound.Matrix is null);
        var expected = problem.Targets is null ? "states, but the prior has" : "targets, but there are";
        Require.That(fits, problem.Bound.Place, $"is sized for {given} {expected} {problem.TargetCount}");
    }

    private static void CheckSensors(DesignProblem problem)
    {
        var prior = problem.Prior;
        CheckPerSensor(problem, problem.Costs, Limits.Magnitude, "sensors.cost");
        CheckPerSensor(problem, problem.MaxPrecisions, double.PositiveInfinity, "sensors.maxPrecision");
        CheckPerSensor(problem, problem.Installed, Limits.Magnitude, "sensors.installed");
        if (problem.NoiseFloor is { } floor)
        {
            CheckPerSensor(problem with { Devices = [] }, floor.Variances, Limits.Magnitude, NoiseFloor.Place);
            Require.Size(floor.Covariance?.RowCount ?? prior.SensorCount, prior.SensorCount, NoiseFloor.Place, "rows");
        }

        var areAlike = !problem.Layout.HasTies && !problem.HasRates;
        var distinct = areAlike ? Math.Max(problem.Installed.Count, problem.MaxPrecisions.Count) : prior.SensorCount;
        for (var sensor = 0; sensor < distinct; sensor++)
        {
            var installed = problem.InstalledPrecision(sensor);
            var cap = problem.MaxPrecision(sensor);
            if (installed > cap)
            {
                var cause = Invariant($"is {installed} for {problem.NameOf(sensor)}, above its maxPrecision of {cap}");
                throw new InputException("sensors.installed", $"{cause}, which caps the total");
            }
        }
    }

    private static void CheckPerSensor(DesignProblem problem, IReadOnlyList<double> values, double most, string place)
    {
        var prior = problem.Prior;
        var devices = problem.Layout.DeviceCount;
        if (values.Count != 1 && values.Count != devices && values.Count != prior.DeviceCount && values.Count != prior.SensorCount)
        {
            var repeated = prior.Steps > 1 ? "repeated at every step" : "one for each device";
            var perDevice = devices < prior.SensorCount ? Invariant($", {devices} ({repeated})") : "";
            throw new InputException(place, Invariant($"has {values.Count} values, but needs 1{perDevice} or {prior.SensorCount}"));
        }

        for (var i = 0; i < values.Count; i++)
        {
            if (!(values[i] >= 0 && values[i] <= most))
            {
                var at = values.Count == 1 ? place : Invariant($"{place}, value {i + 1}");
                Require.That(!(values[i] < 0), at, $"must not be negative, but is {values[i]}");
                throw Require.Unusable(values[i], at);
            }
        }
    }

    private static void CheckInstruments(DesignProblem problem)
    {
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, instrument) in problem.Instruments.Index())
        {
            var place = Invariant($"instruments, item {index + 1}");
            Require.That(!string.IsNullOrWhiteSpace(Require.NotNull(instrument).Name), place, $"needs a name");
            Require.That(names.Add(instrument.Name.Trim()), place, $"is the second that is named {Wording.Quote(instrument.Name)}");
            Require.Between(instrument.NoiseDeviation, LeastDeviation, 1 / LeastDeviation, $"{place}.noiseStd");
            Require.Between(instrument.Price, 0, Limits.Magnitude, $"{place}.price");
            CheckDevices(problem, instrument.Sites ?? [], $"{place}.sites");
        }

        Require.That(
            problem.Instruments.Count == 0 || problem.Costs.All(cost => cost == 1),
            "sensors.cost",
            $"prices a unit of precision, which has no meaning beside instruments. Use sites.price");
    }

    private static void CheckSites(DesignProblem problem)
    {
        var sites = problem.Sites;
        var count = problem.Layout.DeviceCount;
        Require.Size(sites.Prices.Count == 1 ? count : sites.Prices.Count, count, "sites.price", "values");
        CheckPerSensor(problem, sites.Prices, Limits.Magnitude, "sites.price");
        Require.That(problem.Instruments.Count > 0 || sites.Prices.All(price => price == 0), "sites.price", $"goes with instruments");
        Require.Between(sites.MinSpacing, 0, Limits.Magnitude, "sites.minSpacing");
        Require.That(sites.MinSpacing == 0 || sites.Coordinates is not null, "sites.minSpacing", $"needs sites.coordinates");
        var places = sites.Coordinates?.X.Count == problem.Prior.DeviceCount ? problem.Prior.DeviceCount : count;
        Require.Size(sites.Coordinates?.X.Count ?? places, places, "sites.coordinates", "values of x");
        Require.Size(sites.Coordinates?.Y.Count ?? places, places, "sites.coordinates", "values of y");
        var ofSensors = sites.MinSpacing > 0 ? problem.SitePlaces : null;
        for (var sensor = 0; sensor < ofSensors?.X.Count; sensor++)
        {
            if (!ofSensors.IsKnown(sensor) && problem.MaxPrecision(sensor) > 0)
            {
                var name = problem.Prior.SensorName(sensor);
                throw new InputException("sites.coordinates", $"has no place for {name}, so its spacing cannot be kept");
            }
        }

        foreach (var (index, group) in sites.Groups.Index())
        {
            var place = Invariant($"sites.groups, item {index + 1}");
            CheckDevices(problem, Require.NotNull(group).Sites, $"{place}.sites");
            Require.Between(group.Least, 0, int.MaxValue, $"{place}.min");
            Require.That(group.Most >= group.Least, place, $"has a max of {group.Most}, below its min of {group.Least}");
        }
    }

    private static void CheckDevices(DesignProblem problem, IReadOnlyList<int> devices, string place)
    {
        foreach (var device in devices)
        {
            Require.Between(device, 0, problem.Layout.DeviceCount - 1, place);
        }
    }
}
