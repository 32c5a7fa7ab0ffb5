namespace Acuity.Abstractions;

/// <summary>Refuses devices whose channels do not fit a problem.</summary>
internal static class ChannelChecks
{
    public const string Place = "sensors.devices";

    public static void OfTheList(IReadOnlyList<MultiChannelDevice> devices, JointPrior prior)
    {
        Dictionary<int, string> owners = [];
        foreach (var device in devices)
        {
            Require.That(!string.IsNullOrWhiteSpace(Require.NotNull(device).Name), Place, $"has a device without a name");
            var place = $"{Place}.{device.Name}";
            Require.That(device.Channels.Count > 0, place, $"has no channel");
            foreach (var channel in device.Channels)
            {
                Require.Between(channel, 0, prior.DeviceCount - 1, $"{place}, the index of a channel");
                var name = Wording.Quote(prior.SensorName(channel));
                Require.That(owners.TryAdd(channel, device.Name), place, $"has {name}, which is a channel of {owners[channel]} already");
            }
        }

        var single = Enumerable.Range(0, devices.Count == 0 ? 0 : prior.DeviceCount).Where(channel => !owners.ContainsKey(channel));
        HashSet<string> names = new(single.Select(channel => prior.SensorName(channel).Trim()), StringComparer.OrdinalIgnoreCase);
        foreach (var device in devices)
        {
            Require.That(names.Add(device.Name.Trim()), Place, $"has the name {Wording.Quote(device.Name)}, as another device does");
        }
    }

    public static void OfTheValues(DesignProblem problem)
    {
        foreach (var tied in problem.Layout.WideTies())
        {
            RequireOneValue(problem, tied, problem.GivenCost, "sensors.cost");
            RequireOneValue(problem, tied, problem.MaxPrecision, "sensors.maxPrecision");
            RequireOneValue(problem, tied, problem.InstalledPrecision, "sensors.installed");
        }
    }

    private static void RequireOneValue(DesignProblem problem, int[] tied, Func<int, double> value, string place)
    {
        if (Array.FindAll(tied, sensor => value(sensor) != value(tied[0])) is [var other, ..])
        {
            var channels = $"{problem.Prior.SensorName(tied[0])} and {problem.Prior.SensorName(other)}";
            throw new InputException(place, $"differs between {channels}, but they are channels of one device, {problem.NameOf(other)}");
        }
    }
}
