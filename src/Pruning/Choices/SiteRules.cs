namespace Acuity.Pruning;

/// <summary>A quota, with its name for a user.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Has">Whether each site is in it.</param>
/// <param name="Least">The fewest new sites that it needs, beside those that are taken.</param>
/// <param name="Most">The most that it allows. Below 0, the taken sites break it by themselves.</param>
internal sealed record Quota(string Name, bool[] Has, int Least, int Most);

/// <summary>The spacing and the quotas. Sites that are taken already, as by installed sensors, count for both.</summary>
internal sealed class SiteRules
{
    private readonly Sites sites;
    private readonly int count;
    private readonly Dictionary<int, int[]> neighbours = [];

    public SiteRules(DesignProblem problem, int count, HashSet<int> taken)
    {
        sites = problem.Sites;
        this.count = count;
        Taken = taken;
        List<Quota> quotas = [];
        foreach (var (index, group) in sites.Groups.Index())
        {
            var members = group.Sites.ToHashSet();
            var inUse = members.Count(taken.Contains);
            var names = Wording.List(group.Sites.Select(problem.Prior.SensorName));
            var most = group.Most < int.MaxValue ? Invariant($"at most {group.Most}") : null;
            var limits = string.Join(
                " and ", new[] { group.Least > 0 ? Invariant($"at least {group.Least}") : null, most }.OfType<string>());
            var has = Lists.Of(count, site => members.Contains(site) && !taken.Contains(site));
            quotas.Add(new Quota(Invariant($"group {index + 1} ({limits} of {names})"), has, group.Least - inUse, group.Most - inUse));
        }

        if (problem.Count is { } newSites)
        {
            quotas.Add(new Quota(Invariant($"the count of {newSites}"), Lists.Of(count, site => !taken.Contains(site)), 0, newSites));
        }

        Quotas = quotas;
    }

    public HashSet<int> Taken { get; }

    public IReadOnlyList<Quota> Quotas { get; }

    public double Spacing => sites.MinSpacing;

    /// <summary>The other sites that are too near to one.</summary>
    public int[] Neighbours(int site)
    {
        if (Spacing > 0 && !neighbours.ContainsKey(site))
        {
            neighbours[site] = Lists.Where(count, other => other != site && sites.Coordinates!.Distance(site, other) < Spacing);
        }

        return neighbours.GetValueOrDefault(site, []);
    }

    /// <summary>For each site, whether it may not join these picks.</summary>
    public bool[] Barred(Pick[] picks)
    {
        var barred = new bool[count];
        foreach (var neighbour in Taken.Concat(picks.Select(pick => pick.Site)).SelectMany(Neighbours))
        {
            barred[neighbour] = true;
        }

        foreach (var quota in Quotas.Where(quota => Used(quota, picks) >= quota.Most))
        {
            for (var site = 0; site < count; site++)
            {
                barred[site] |= quota.Has[site];
            }
        }

        // A site in use may always get a better instrument.
        foreach (var site in Taken.Concat(picks.Select(pick => pick.Site)))
        {
            barred[site] = false;
        }

        return barred;
    }

    /// <summary>The quotas that want more sites.</summary>
    public Quota[] Wanting(Pick[] picks) => [.. Quotas.Where(quota => Used(quota, picks) < quota.Least)];

    /// <summary>The number of sites that the quotas still want, each counted by itself.</summary>
    public int Shortfall(Pick[] picks) => Quotas.Sum(quota => Math.Max(0, quota.Least - Used(quota, picks)));

    /// <summary>The direct check of every rule.</summary>
    public bool AreObeyed(Pick[] picks)
    {
        var inUse = Taken.Concat(picks.Select(pick => pick.Site)).ToHashSet();
        return Quotas.All(quota => Used(quota, picks) >= quota.Least && Used(quota, picks) <= quota.Most)
            && picks.All(pick => Taken.Contains(pick.Site) || !Neighbours(pick.Site).Any(inUse.Contains));
    }

    private static int Used(Quota quota, Pick[] picks) => picks.Count(pick => quota.Has[pick.Site]);
}
