namespace Acuity.Pruning;

/// <summary>The 0/1 problem of a proof: picks that obey the site rules and every cut so far.</summary>
internal sealed class MasterProblem
{
    // Shares are rounded up to whole parts of this, which only weakens a cut.
    private const int Whole = 1000;

    // Prices become whole numbers with this many digits in the highest.
    private const int PriceDigits = 10;

    // The effort for one solve that asks only whether some rules can be obeyed.
    private const double EffortForRules = 1;

    private readonly Catalogue catalogue;
    private readonly long[] prices;
    private readonly double unit;
    private readonly List<(string Name, ChoiceRule Rule)> rules = [];
    private readonly List<long[]> cuts = [];

    public MasterProblem(Catalogue catalogue)
    {
        this.catalogue = catalogue;
        Picks = catalogue.Picks;
        var highest = Picks.Select(catalogue.PriceOf).DefaultIfEmpty().Max();
        var smallest = highest > 0 ? Math.Pow(10, Math.Floor(Math.Log10(highest)) + 1 - PriceDigits) : 1;
        var wholes = Array.ConvertAll(Picks, pick => (long)Math.Round(catalogue.PriceOf(pick) / smallest));
        var common = Math.Max(1, wholes.Aggregate(0L, MathNet.Numerics.Euclid.GreatestCommonDivisor));
        prices = Array.ConvertAll(wholes, price => price / common);
        unit = double.Parse(Invariant($"{smallest * common:G15}"), System.Globalization.CultureInfo.InvariantCulture);
        AddSiteRules();
    }

    /// <summary>The items.</summary>
    public Pick[] Picks { get; }

    public int CutCount => cuts.Count;

    /// <summary>Σ shareᵢ·yᵢ ≥ 1, with a share for each item.</summary>
    public void Require(Func<Pick, double> share) =>
        cuts.Add(Array.ConvertAll(Picks, pick => (long)Math.Ceiling(Math.Min(1, share(pick)) * Whole)));

    /// <summary>Picks within a price: the cheapest, or any.</summary>
    public (Pick[]? Picks, bool IsProven) Propose(IChoiceSolver solver, ProofAim aim, double most, Effort effort)
    {
        // Calling the solver at all takes about this long, and this long again for each weight.
        const double Overhead = 4e-3;
        const double PerWeight = 4e-7;
        ChoiceRule[] all = [.. rules.Select(rule => rule.Rule), Within(most), .. cuts.Select(cut => new ChoiceRule(cut, Whole))];
        var objective = aim == ProofAim.RaiseTheBound ? prices : new long[prices.Length];
        var answer = solver.Cheapest(objective, all, effort.Left, effort.Context.Stop);
        effort.Spend(answer.Effort + Overhead + (PerWeight * all.Length * Picks.Length));
        return (answer.Items is null ? null : Picks.Pick(answer.Items), answer.IsProven);
    }

    /// <summary>Whether it is checked, with no solver, that no picks within a price obey the rules and the cuts.</summary>
    public bool IsRefuted(double most, Effort effort)
    {
        ChoiceRule[] all = [.. rules.Select(rule => rule.Rule), .. cuts.Select(cut => new ChoiceRule(cut, Whole))];
        return Refutation.Holds(prices, Within(most).Most, all, effort);
    }

    /// <summary>Any picks that obey the rules and the budget, whatever they make of the bound; null if none are found.</summary>
    public Pick[]? AnyAllowed(IChoiceSolver solver, double? budget, CancellationToken stop)
    {
        ChoiceRule[] all = [.. RulesWith(budget).Select(rule => rule.Rule)];
        var items = solver.Cheapest(new long[prices.Length], all, EffortForRules, stop).Items;
        return items is null ? null : Picks.Pick(items);
    }

    /// <summary>Rules that cannot all be obeyed, and of which none can be spared for that; empty if no such are found.</summary>
    public List<string> Contradiction(IChoiceSolver solver, double? budget, SolveContext context)
    {
        var named = RulesWith(budget);
        bool IsImpossible(List<string> names)
        {
            ChoiceRule[] some = [.. named.Where(rule => rule.Name.Length == 0 || names.Contains(rule.Name)).Select(rule => rule.Rule)];
            return solver.Cheapest(new long[prices.Length], some, EffortForRules, context.Stop) is { Items: null, IsProven: true }
                && Refutation.Holds(prices, prices.Sum(), some, new Effort(catalogue.Bare.Problem, EffortForRules, context));
        }

        List<string> blamed = [.. named.Select(rule => rule.Name).Where(name => name.Length > 0).Distinct()];
        if (blamed.Count == 0 || !IsImpossible(blamed))
        {
            return [];
        }

        foreach (var name in blamed.ToArray())
        {
            var others = blamed.FindAll(other => other != name);
            if (IsImpossible(others))
            {
                blamed = others;
            }
        }

        return blamed;
    }

    /// <summary>Picks one exchange from the given ones, and no dearer, that obey every cut. It is far cheaper than a solve.</summary>
    public Pick[]? Neighbour(Pick[] picks, Effort effort)
    {
        // It takes about this long for each cut and pick.
        const double PerWeight = 2e-8;
        effort.Spend(PerWeight * cuts.Count * picks.Length);
        var chosen = Array.ConvertAll(picks, pick => Array.IndexOf(Picks, pick));
        var sums = cuts.ConvertAll(cut => SumOver(chosen, cut));
        foreach (var leaving in chosen)
        {
            var rest = Array.FindAll(picks, pick => pick != Picks[leaving]);
            var barred = catalogue.Rules.Barred(rest);
            Array.ForEach(rest, pick => barred[pick.Site] = true);
            List<int> open = [.. Lists.Where(Picks.Length, item => !barred[Picks[item].Site] && prices[item] <= prices[leaving])];
            for (var k = cuts.Count - 1; k >= 0 && open.Count > 0; k--)
            {
                var cut = cuts[k];
                var missing = Whole - sums[k] + cut[leaving];
                open.RemoveAll(item => cut[item] < missing);
            }

            if (open.Count > 0)
            {
                return [.. rest, Picks[open[^1]]];
            }
        }

        return null;
    }

    private static long SumOver(int[] items, long[] weights)
    {
        var sum = 0L;
        foreach (var item in items)
        {
            sum += weights[item];
        }

        return sum;
    }

    private List<(string Name, ChoiceRule Rule)> RulesWith(double? budget) => budget is { } most
        ? [.. rules, (Contradictions.BudgetName(most), Within(most * (1 + Limits.PriceRounding)))]
        : rules;

    private ChoiceRule Within(double price) => new(prices, 0, (long)Math.Min(prices.Sum(), Math.Floor(price / unit)));

    private long[] Where(Func<int, bool> isSite) => Array.ConvertAll(Picks, pick => isSite(pick.Site) ? 1L : 0);

    private void AddSiteRules()
    {
        var siteRules = catalogue.Rules;
        var spacing = Invariant($"the spacing of {siteRules.Spacing}");
        var nearTaken = siteRules.Taken.SelectMany(siteRules.Neighbours).Except(siteRules.Taken).ToHashSet();
        foreach (var atSite in Picks.GroupBy(pick => pick.Site))
        {
            var site = atSite.Key;
            if (atSite.Count() > 1)
            {
                rules.Add(("", new ChoiceRule(Where(other => other == site), 0, 1)));
            }

            foreach (var near in siteRules.Neighbours(site).Where(near => near > site && !siteRules.Taken.Overlaps([site, near])))
            {
                rules.Add((spacing, new ChoiceRule(Where(other => other == site || other == near), 0, 1)));
            }
        }

        if (nearTaken.Count > 0)
        {
            rules.Add((spacing, new ChoiceRule(Where(nearTaken.Contains), 0, 0)));
        }

        foreach (var quota in siteRules.Quotas)
        {
            rules.Add((quota.Name, new ChoiceRule(Where(site => quota.Has[site]), quota.Least, quota.Most)));
        }

        foreach (var (name, sites, most) in siteRules.Allowances)
        {
            var own = Lists.Of(Picks.Length, item => sites.Contains(Picks[item].Site) ? prices[item] : 0);
            rules.Add((name, Within(most * (1 + Limits.PriceRounding)) with { Weights = own }));
        }
    }
}
