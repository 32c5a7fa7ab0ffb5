using Acuity.Numerics;

namespace Acuity.Tests.Planning;

/// <summary>One way to equip the sites.</summary>
internal sealed record Network(double[] Precisions, double Price);

/// <summary>Every choice that a small problem allows, with the rules as the manual states them and the ratio by the textbook.</summary>
internal sealed class Enumeration(DesignProblem problem, IReadOnlyList<int> keptSensors)
{
    private readonly int[][] channels = Questions.ChannelsOfEachDevice(problem);

    // Under very rough sensors, a field's prior alone is not vague enough about its mean. UnknownMeanTests holds the level to kriging.
    private readonly Func<IReadOnlyList<double>, double> ratio = Questions.Textbook(VagueLevel.ForDesigns(problem));

    public double Ratio(IReadOnlyList<double> precisions) => ratio(precisions);

    /// <summary>The sites that have a precision, which all their channels must share.</summary>
    public int[] InUse(IReadOnlyList<double> precisions) =>
        Lists.Where(channels.Length, site => Assert.Single(precisions.Pick(channels[site]).Distinct()) > 0);

    /// <summary>The sites that pruning counts: new ones in use, and those that are kept.</summary>
    public int[] Counted(IReadOnlyList<double> precisions) =>
        [.. Occupied(precisions).Where(site => Installed(site) == 0)];

    public bool IsLawful(IReadOnlyList<double> precisions, double price)
    {
        var added = Counted(precisions);
        var occupied = Occupied(precisions);
        var rules = problem.Sites;
        bool IsTooNear(int site, int other) => site != other && rules.Coordinates?.Distance(site, other) < rules.MinSpacing;
        bool IsFilled(SiteGroup group) =>
            group.Sites.Intersect(InUse(precisions)).Count() >= group.Least && group.Sites.Count(occupied.Contains) <= group.Most;
        return !(added.Length > problem.Count)
            && !(price > problem.Budget * (1 + 1e-9))
            && rules.Groups.All(IsFilled)
            && !added.Any(site => occupied.Any(other => IsTooNear(site, other)));
    }

    /// <summary>Each lawful purchase: at every site, nothing or one instrument that fits and adds something.</summary>
    public IEnumerable<Network> Purchases() => Lawful(site =>
    {
        var installed = Installed(site);
        var cap = Cap(site);
        var fitting = problem.Instruments.Where(instrument => cap > installed && instrument.Sites?.Contains(site) != false);
        var sitePrice = problem.Sites.Prices[site % problem.Sites.Prices.Count];
        return [(installed, 0), .. fitting.Select(each => (Math.Min(cap, installed + each.Precision), each.Price + sitePrice))];
    });

    /// <summary>Each lawful set of new sites at their caps, beside the installed sensors as they are.</summary>
    public IEnumerable<Network> SetsAtCaps() => Lawful(site => Installed(site) > 0 || Cap(site) == 0
        ? [(Installed(site), 0)]
        : [(0, 0), (Cap(site), problem.Costs[site % problem.Costs.Count] * Cap(site))]);

    /// <summary>Each lawful set that pruning could end with, the smallest first. Installed and kept sensors may go to their caps.</summary>
    public IEnumerable<double[]> Prunings()
    {
        var sets = Lawful(site => Installed(site) > 0 || IsKept(site) || Cap(site) == 0
            ? [(Cap(site), 0)]
            : [(0, 0), (Cap(site), 0)]);
        return sets.Select(set => set.Precisions).OrderBy(precisions => Counted(precisions).Length);
    }

    private double Installed(int site) => problem.InstalledPrecision(channels[site][0]);

    private double Cap(int site) => problem.MaxPrecisions[site % problem.MaxPrecisions.Count];

    private bool IsKept(int site) => channels[site].Any(keptSensors.Contains);

    private int[] Occupied(IReadOnlyList<double> precisions) => [.. InUse(precisions).Union(Lists.Where(channels.Length, IsKept))];

    private IEnumerable<Network> Lawful(Func<int, (double Precision, double Price)[]> choicesAt)
    {
        IEnumerable<Network> all = [new([], 0)];
        foreach (var choices in Lists.Of(channels.Length, choicesAt))
        {
            all = all.SelectMany(_ => choices, (head, next) => new Network([.. head.Precisions, next.Precision], head.Price + next.Price));
        }

        var owners = Lists.Of(problem.Prior.SensorCount, channel => Array.FindIndex(channels, device => device.Contains(channel)));
        return all.Select(bySite => bySite with { Precisions = bySite.Precisions.Pick(owners) })
            .Where(network => IsLawful(network.Precisions, network.Price));
    }
}
