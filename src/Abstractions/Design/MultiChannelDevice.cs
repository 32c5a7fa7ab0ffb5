namespace Acuity.Abstractions;

/// <summary>A device with several channels, as a GPS has east and north. It has one precision, one price and one pick.</summary>
/// <param name="name">Its name.</param>
/// <param name="channels">The indices of its channels, among the prior's sensors at one step.</param>
public sealed class MultiChannelDevice(string name, IReadOnlyList<int> channels)
{
    /// <summary>Its name.</summary>
    public string Name { get; } = Require.NotNull(name);

    /// <summary>The indices of its channels, among the prior's sensors at one step.</summary>
    public IReadOnlyList<int> Channels { get; } = [.. Require.NotNull(channels)];
}
