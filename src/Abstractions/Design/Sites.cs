namespace Acuity.Abstractions;

/// <summary>An instrument that can be bought.</summary>
/// <param name="Name">Its name in the list to order from.</param>
/// <param name="NoiseDeviation">The standard deviation of its noise.</param>
/// <param name="Price">The price of one.</param>
public sealed record Instrument(string Name, double NoiseDeviation, double Price)
{
    /// <summary>The indices of the devices where it fits. Default: null, for everywhere.</summary>
    public IReadOnlyList<int>? Sites { get; init; }

    /// <summary>One over its noise variance.</summary>
    public double Precision => 1 / NoiseDeviation / NoiseDeviation;

    internal bool Fits(int site) => Sites is null || Sites.Contains(site);
}

/// <summary>A quota on some sites. Those with an installed sensor count towards it.</summary>
/// <param name="Sites">The indices of the devices in the group.</param>
/// <param name="Least">The fewest that must be in use.</param>
/// <param name="Most">The most that may be.</param>
public sealed record SiteGroup(IReadOnlyList<int> Sites, int Least = 0, int Most = int.MaxValue);

/// <summary>The prices of the sites, and the rules on which may be used together. A site is a device, at all its steps.</summary>
public sealed record Sites
{
    /// <summary>Paid at each site where an instrument is bought: one value for all, or one for each. Default: 0.</summary>
    public IReadOnlyList<double> Prices { get; init; } = [0];

    /// <summary>Where the sites are, or else each of their channels. Default: not known.</summary>
    public Coordinates? Coordinates { get; init; }

    /// <summary>The least distance from a new site to any other in use, as <see cref="Coordinates"/> measures it. Default: 0.</summary>
    public double MinSpacing { get; init; }

    /// <summary>The quotas. Default: none.</summary>
    public IReadOnlyList<SiteGroup> Groups { get; init; } = [];

    /// <summary>Whether a spacing or a quota is set.</summary>
    public bool HasRules => MinSpacing > 0 || Groups.Count > 0;

    /// <summary>The price of an instrument, with that of its site.</summary>
    internal double PriceOf(Instrument instrument, int site) => instrument.Price + Prices[site % Prices.Count];

    /// <summary>A group as a message names it, such as "group 1 (at least 2 of Elm, Fir)".</summary>
    internal string GroupName(int index, DesignProblem problem)
    {
        var group = Groups[index];
        List<string> limits = [];
        if (group.Least > 0)
        {
            limits.Add(Invariant($"at least {group.Least}"));
        }

        if (group.Most < int.MaxValue)
        {
            limits.Add(Invariant($"at most {group.Most}"));
        }

        var names = group.Sites.Count > 0 ? Wording.List(group.Sites.Select(problem.DeviceName)) : "no sites";
        return Invariant($"group {index + 1} ({string.Join(" and ", limits)} of {names})");
    }
}
