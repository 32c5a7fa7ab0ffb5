namespace Acuity.Pruning;

/// <summary>A quota, with its name for a user.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Has">Whether each site is in it.</param>
/// <param name="Least">The fewest new sites that it needs, beside those that are taken.</param>
/// <param name="Most">The most that it allows. Below 0, the taken sites break it by themselves.</param>
internal sealed record Quota(string Name, bool[] Has, int Least, int Most);

/// <summary>The most that the picks at some sites may cost together, with its name for a user.</summary>
internal sealed record Allowance(string Name, int[] Sites, double Most);

/// <summary>The spacing, the quotas and the allowances. Sites that are taken already, as by installed sensors, count for both.</summary>
internal sealed class SiteRules
{
    private readonly DesignProblem problem;
    private readonly Sites sites;
    private readonly int count;

    // Annealing chains on several threads fill this in. Two that race for one site write the same value.
    private readonly int[]?[] neighbours;

    /// <summary>Rules for some sites. Installed and kept sites are both taken, but only the kept ones are held to the spacing.</summary>
    public SiteRules(DesignProblem problem, Grouping grouping, IEnumerable<int> installed, IReadOnlyList<int> kept)
    {
        sites = problem.Sites;
        this.problem = problem;
        Grouping = grouping;
        count = grouping.Count;
        neighbours = new int[Spacing > 0 ? count : 0][];
        HashSet<int> taken = [.. installed, .. kept];
        Taken = taken;
        var pairs = kept.SelectMany(site => Neighbours(site).Where(taken.Contains).Select(near => (int[])[site, near]));
        KeptTooNear = pairs.Select(pair => string.Join(" and ", pair.Select(problem.DeviceName))).FirstOrDefault();

        List<Quota> quotas = [];
        foreach (var (index, group) in sites.Groups.Index())
        {
            var members = group.Sites.ToHashSet();
            var has = Lists.Of(count, site => members.Contains(site) && !taken.Contains(site));

            // A site that is kept but forbidden takes up room in a group, and can never be in use.
            int[] present = [.. members.Where(taken.Contains)];
            var usable = present.Count(problem.IsAllowedAt);
            quotas.Add(new Quota(sites.GroupName(index, problem), has, group.Least - usable, group.Most - present.Length));
        }

        if (problem.Count is { } newSites)
        {
            quotas.Add(new Quota(Invariant($"the count of {newSites}"), Lists.Of(count, site => !taken.Contains(site)), 0, newSites));
        }

        Quotas = [.. quotas, .. QuotasOfSteps()];
        var limited = Lists.Where(problem.OnOff is null ? 0 : DeviceCount, device => double.IsFinite(problem.EnergyOf(device)));
        Allowances = Array.ConvertAll(limited, EnergyOf);
    }

    public int SiteCount => count;

    /// <summary>The sensors of each site.</summary>
    public Grouping Grouping { get; }

    public HashSet<int> Taken { get; }

    public IReadOnlyList<Quota> Quotas { get; }

    /// <summary>Only a proof heeds these, and the check of what it finds.</summary>
    public IReadOnlyList<Allowance> Allowances { get; }

    /// <summary>The names of two taken sites that break the spacing by themselves, if any do.</summary>
    public string? KeptTooNear { get; }

    public double Spacing => sites.MinSpacing;

    /// <summary>Whether a site can be kept out by several others, or be needed for the sake of a group.</summary>
    public bool MayBlock => sites.HasRules;

    private int DeviceCount => problem.Layout.DeviceCount;

    private bool AreNone => Spacing == 0 && Quotas.Count == 0;

    /// <summary>The rules where each device is a site, and those that a network has in use are taken.</summary>
    public static SiteRules Around(SensorNetwork network)
    {
        var devices = network.Problem.Layout.Devices;
        return new SiteRules(network.Problem, devices, network.Sensors.Select(devices.Of), []);
    }

    public int SiteOf(int sensor) => Grouping.Of(sensor);

    /// <summary>The other sites that are too near to one.</summary>
    public int[] Neighbours(int site)
    {
        if (Spacing == 0)
        {
            return [];
        }

        neighbours[site] ??= Lists.Where(count, other => other != site && problem.Distance(site, other) < Spacing);
        return neighbours[site]!;
    }

    /// <summary>For each site, whether it may not join these picks.</summary>
    public bool[] Barred(Pick[] picks)
    {
        var barred = new bool[count];
        if (AreNone)
        {
            return barred;
        }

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

    /// <summary>Whether some quota, such as the count, has more sites than it allows.</summary>
    public bool IsOverfull(Pick[] picks) => Quotas.Any(quota => Used(quota, picks) > quota.Most);

    /// <summary>Whether these picks obey every rule. This guides a search, whose result then goes to <see cref="DesignCheck"/>.</summary>
    public bool AreObeyed(Pick[] picks)
    {
        if (AreNone)
        {
            return true;
        }

        var inUse = Taken.Concat(picks.Select(pick => pick.Site)).ToHashSet();
        return KeptTooNear is null
            && Quotas.All(quota => Used(quota, picks) >= quota.Least && Used(quota, picks) <= quota.Most)
            && picks.All(pick => Taken.Contains(pick.Site) || !Neighbours(pick.Site).Any(inUse.Contains));
    }

    private static int Used(Quota quota, Pick[] picks) => picks.Count(pick => quota.Has[pick.Site]);

    /// <summary>In an on-off schedule, a site is a device at one step.</summary>
    private Quota[] QuotasOfSteps() => problem.OnOff?.PerStep is { } most
        ? Lists.Of(problem.Prior.Steps, step => new Quota("perStep", Lists.Of(count, site => site / DeviceCount == step), 0, most))
        : [];

    private Allowance EnergyOf(int device) => new(
        $"the energy of {problem.DeviceName(device)}",
        Lists.Where(count, site => site % DeviceCount == device),
        problem.EnergyOf(device));
}
