using Acuity.Numerics;

namespace Acuity.Tests.Planning;

/// <summary>One way to equip the sites.</summary>
internal sealed record Network(double[] Precisions, double Price);

/// <summary>Every choice that a small problem allows, with the rules as the manual states them and the ratio by the textbook.</summary>
internal sealed class Enumeration(DesignProblem problem, IReadOnlyList<int> kept)
{
    private readonly int sites = problem.Prior.SensorCount;
    private readonly Func<IReadOnlyList<double>, double> ratio = Questions.Textbook(problem);

    public double Ratio(IReadOnlyList<double> precisions) => ratio(precisions);

    public bool IsInstalled(int site) => problem.InstalledPrecision(site) > 0;

    /// <summary>The sites that pruning counts: new ones in use, and those that are kept.</summary>
    public int[] Counted(IReadOnlyList<double> precisions) =>
        Lists.Where(sites, site => !IsInstalled(site) && (precisions[site] > 0 || kept.Contains(site)));

    public bool IsLawful(IReadOnlyList<double> precisions, double price)
    {
        var added = Counted(precisions);
        var occupied = Lists.Where(sites, site => precisions[site] > 0 || kept.Contains(site));
        var rules = problem.Sites;
        bool IsTooNear(int site, int other) => site != other && rules.Coordinates?.Distance(site, other) < rules.MinSpacing;
        bool IsFilled(SiteGroup group) =>
            group.Sites.Count(site => precisions[site] > 0) >= group.Least && group.Sites.Count(occupied.Contains) <= group.Most;
        return !(added.Length > problem.Count)
            && !(price > problem.Budget * (1 + 1e-9))
            && rules.Groups.All(IsFilled)
            && !added.Any(site => occupied.Any(other => IsTooNear(site, other)));
    }

    /// <summary>Each lawful purchase: at every site, nothing or one instrument that fits and adds something.</summary>
    public IEnumerable<Network> Purchases() => Lawful(site =>
    {
        var installed = problem.InstalledPrecision(site);
        var cap = problem.MaxPrecision(site);
        var fitting = problem.Instruments.Where(instrument => cap > installed && instrument.Sites?.Contains(site) != false);
        var sitePrice = problem.Sites.Prices[site % problem.Sites.Prices.Count];
        return [(installed, 0), .. fitting.Select(each => (Math.Min(cap, installed + each.Precision), each.Price + sitePrice))];
    });

    /// <summary>Each lawful set of new sites at their caps, beside the installed sensors as they are.</summary>
    public IEnumerable<Network> SetsAtCaps() => Lawful(site => IsInstalled(site) || problem.MaxPrecision(site) == 0
        ? [(problem.InstalledPrecision(site), 0)]
        : [(0, 0), (problem.MaxPrecision(site), problem.Cost(site) * problem.MaxPrecision(site))]);

    /// <summary>Each lawful set that pruning could end with, the smallest first. Installed and kept sensors may go to their caps.</summary>
    public IEnumerable<double[]> Prunings()
    {
        var sets = Lawful(site => IsInstalled(site) || kept.Contains(site) || problem.MaxPrecision(site) == 0
            ? [(problem.MaxPrecision(site), 0)]
            : [(0, 0), (problem.MaxPrecision(site), 0)]);
        return sets.Select(set => set.Precisions).OrderBy(precisions => Counted(precisions).Length);
    }

    private IEnumerable<Network> Lawful(Func<int, (double Precision, double Price)[]> choicesAt)
    {
        IEnumerable<Network> all = [new([], 0)];
        foreach (var choices in Lists.Of(sites, choicesAt))
        {
            all = all.SelectMany(_ => choices, (head, next) => new Network([.. head.Precisions, next.Precision], head.Price + next.Price));
        }

        return all.Where(network => IsLawful(network.Precisions, network.Price));
    }
}
