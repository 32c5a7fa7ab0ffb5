namespace Acuity.Pruning;

/// <summary>How good a choice is: first by the sites that quotas still want, then by a figure of its error, then by its price.</summary>
internal readonly record struct Merit(int Shortfall, double Error, double Price) : IComparable<Merit>
{
    public static readonly Merit Worst = new(int.MaxValue, 0, 0);

    public bool Beats(Merit other) => CompareTo(other) < 0;

    public int CompareTo(Merit other) => (Shortfall, Error, Price).CompareTo((other.Shortfall, other.Error, other.Price));
}

/// <summary>The steps from one choice to the next. All candidates are judged at once: exactly, or else to make a shortlist.</summary>
internal sealed class Moves(Catalogue catalogue, Effort effort)
{
    // Greedy choice divides by the price, and takes what is free as costing this much.
    private const double LeastPrice = 1e-100;

    // For a standing network the effect of an addition is an estimate, so the best few are judged by their own posteriors.
    private const int ShortlistForRiccati = 4;
    private const int ShortlistForTwinRuns = 2;

    private readonly int shortlist = catalogue.Bare.Problem switch
    {
        { NeedsTwinRuns: true } => ShortlistForTwinRuns,
        { IsStanding: true } => ShortlistForRiccati,
        _ => 1,
    };

    public Merit MeritOf(Choice choice, double level) =>
        new(catalogue.Rules.Shortfall(choice.Picks), choice.Network.ExcessOver(level), choice.Price);

    /// <summary>The addition, or better instrument, that leaves the least excess within a price. Null if there is none.</summary>
    public (Pick Pick, Merit Merit)? BestAddition(Choice choice, double limit, double level, Func<Pick, Merit, bool> isAllowed) =>
        Best(choice, limit, level, (excess, _) => excess, isAllowed);

    /// <summary>The addition that removes the most excess for its price.</summary>
    public Pick? BestValue(Choice choice, double limit, double level)
    {
        var now = choice.Network.ExcessOver(level);
        return Best(choice, limit, level, (excess, extra) => (excess - now) / Math.Max(extra, LeastPrice), (_, _) => true)?.Pick;
    }

    /// <summary>The choice without the pick that is missed least for its price.</summary>
    public Choice DropLeastMissed(Choice choice, double level)
    {
        var now = choice.Network.ExcessOver(level);
        Merit Loss(Choice rest)
        {
            effort.Evaluate(rest.Network.Sensors.Count);
            var merit = MeritOf(rest, level);
            return merit with { Error = (merit.Error - now) / Math.Max(choice.Price - rest.Price, LeastPrice) };
        }

        return choice.Picks.Where(pick => catalogue.PriceOf(pick) > 0).Select(pick => catalogue.Drop(choice, pick.Site)).MinBy(Loss)!;
    }

    private (Pick Pick, Merit Merit)? Best(
        Choice choice, double limit, double level, Func<double, double, double> error, Func<Pick, Merit, bool> isAllowed)
    {
        var barred = catalogue.Rules.Barred(choice.Picks);
        var wanting = catalogue.Rules.Wanting(choice.Picks);
        var shortfall = catalogue.Rules.Shortfall(choice.Picks);
        var held = choice.Picks.ToDictionary(pick => pick.Site);
        List<(Pick Pick, Merit Merit)> leaders = [];
        var toBeat = Merit.Worst;
        for (var offer = 0; offer < catalogue.Offers.Length; offer++)
        {
            var prices = catalogue.Offers[offer].Prices;
            IReadOnlyList<double>? excesses = null;
            for (var site = 0; site < prices.Length; site++)
            {
                var isHeld = held.TryGetValue(site, out var old);
                var extra = prices[site] - (isHeld ? catalogue.PriceOf(old) : 0);
                if (barred[site] || !(choice.Price + extra <= limit) || (isHeld && old.Offer >= offer))
                {
                    continue;
                }

                excesses ??= Excesses(choice, offer, level);
                var merit = new Merit(shortfall - (isHeld ? 0 : Served(wanting, site)), error(excesses[site], extra), choice.Price + extra);
                if (merit.Beats(toBeat) && isAllowed(new Pick(site, offer), shortlist > 1 ? Merit.Worst : merit))
                {
                    leaders = [.. leaders.Append((new Pick(site, offer), Merit: merit)).OrderBy(each => each.Merit).Take(shortlist)];
                    toBeat = leaders.Count == shortlist ? leaders[^1].Merit : Merit.Worst;
                }
            }
        }

        (Pick Pick, Merit Merit) Judged((Pick Pick, Merit Merit) leader)
        {
            var network = catalogue.Add(choice, leader.Pick).Network;
            effort.Evaluate(network.Sensors.Count);
            return (leader.Pick, leader.Merit with { Error = error(network.ExcessOver(level), leader.Merit.Price - choice.Price) });
        }

        return leaders.Count == 0 ? null : (shortlist > 1 ? leaders.Select(Judged) : leaders).MinBy(leader => leader.Merit);
    }

    private static int Served(Quota[] wanting, int site)
    {
        var served = 0;
        foreach (var quota in wanting)
        {
            served += quota.Has[site] ? 1 : 0;
        }

        return served;
    }

    private IReadOnlyList<double> Excesses(Choice choice, int offer, double level)
    {
        for (var count = 0; count < (catalogue.SensorsPerSite > 1 ? catalogue.SiteCount : 1); count++)
        {
            effort.Evaluate(choice.Network.Sensors.Count);
        }

        return catalogue.WithEach(
            choice, offer, (network, precisions) => network.ExcessesWith(precisions, level), network => network.ExcessOver(level));
    }
}
