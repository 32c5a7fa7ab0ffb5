namespace Acuity.Abstractions;

/// <summary>Which device each channel belongs to. Devices are numbered in the order of their first channels.</summary>
internal sealed class ChannelMap(IReadOnlyList<MultiChannelDevice> listed)
{
    public static ChannelMap None { get; } = new([]);

    public IReadOnlyList<MultiChannelDevice> Listed => listed;

    public bool IsEmpty { get; } = listed.Count == 0;

    /// <summary>The number of channels that are not the first of their device.</summary>
    public int FurtherChannels => IsEmpty ? 0 : Tables.DeviceOf.Length - Tables.ChannelsOf.Length;

    // They are made only once the list has been checked. Past the last listed channel, each is a device of its own.
    private Lookups Tables => field ??= new Lookups(listed);

    public int DeviceOf(int channel) => IsEmpty || channel >= Tables.DeviceOf.Length ? channel - FurtherChannels : Tables.DeviceOf[channel];

    /// <summary>In ascending order.</summary>
    public int[] ChannelsOf(int device) => IsInTheTables(device) ? Tables.ChannelsOf[device] : [device + FurtherChannels];

    public int WidthOf(int device) => IsInTheTables(device) ? Tables.ChannelsOf[device].Length : 1;

    /// <summary>Null for a channel that is a device of its own.</summary>
    public string? NameOf(int device) => IsInTheTables(device) ? Tables.Names[device] : null;

    private bool IsInTheTables(int device) => !IsEmpty && device < Tables.ChannelsOf.Length;

    private sealed class Lookups
    {
        public Lookups(IReadOnlyList<MultiChannelDevice> listed)
        {
            var byFirstChannel = listed.ToDictionary(device => device.Channels.Min());
            DeviceOf = [.. Enumerable.Repeat(-1, listed.Max(device => device.Channels.Max()) + 1)];
            List<int[]> channels = [];
            for (var channel = 0; channel < DeviceOf.Length; channel++)
            {
                if (DeviceOf[channel] < 0)
                {
                    var device = byFirstChannel.GetValueOrDefault(channel);
                    int[] own = device is null ? [channel] : [.. device.Channels.Order()];
                    Array.ForEach(own, each => DeviceOf[each] = channels.Count);
                    channels.Add(own);
                    Names.Add(device?.Name);
                }
            }

            ChannelsOf = [.. channels];
        }

        public int[] DeviceOf { get; }

        public int[][] ChannelsOf { get; }

        public List<string?> Names { get; } = [];
    }
}
