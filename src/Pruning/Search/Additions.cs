namespace Acuity.Pruning;

/// <summary>How good a choice is: first by the sites that quotas still want, then by a score, then by its price. Lower is better.</summary>
internal readonly record struct Merit(int Shortfall, double Score, double Price)
{
    public static readonly Merit Worst = new(int.MaxValue, 0, 0);

    public bool Beats(Merit other)
    {
        if (Shortfall != other.Shortfall)
        {
            return Shortfall < other.Shortfall;
        }

        return Score < other.Score || (Score == other.Score && Price < other.Price);
    }
}

/// <summary>Scores a choice by its excess over a level and by its price.</summary>
internal delegate double Scoring(double excess, double price);

/// <summary>The additions that are looked at.</summary>
/// <param name="Limit">The highest price of the choice with one.</param>
/// <param name="MostExcess">One that leaves more excess may be passed over, unless a quota wants sites.</param>
/// <param name="Excepted">A pick that is left out.</param>
internal readonly record struct Scope(double Limit, double MostExcess = double.PositiveInfinity, Pick? Excepted = null);

/// <summary>One more pick, and the merit of the choice with it.</summary>
internal readonly record struct Addition(Pick Pick, Merit Merit);

/// <summary>Scores all additions to a choice at once: a sensor at any new site, or a better instrument at a used one.</summary>
internal sealed class Additions
{
    private readonly ExcessScorer scorer;
    private readonly Catalogue catalogue;
    private readonly Choice choice;
    private readonly double level;
    private readonly bool[] barred;
    private readonly Quota[] wanting;
    private readonly int shortfall;

    // For each site: one more than its offer, or 0 if it has none.
    private readonly int[] nextOffers;

    public Additions(ExcessScorer scorer, Choice choice, double level, Effort effort)
    {
        this.scorer = scorer;
        catalogue = scorer.Catalogue;
        this.choice = choice;
        this.level = level;
        barred = catalogue.Rules.Barred(choice.Picks);
        wanting = catalogue.Rules.Wanting(choice.Picks);
        shortfall = catalogue.Rules.Shortfall(choice.Picks);
        nextOffers = new int[catalogue.SiteCount];
        foreach (var pick in choice.Picks)
        {
            nextOffers[pick.Site] = pick.Offer + 1;
        }

        effort.Evaluate(choice.Network.Sensors.Count, EvaluationsIn(catalogue));
    }

    /// <summary>They are worked out only once some addition is allowed.</summary>
    private double[][] Excesses => field ??= scorer.ExcessesWithEach(choice, level);

    /// <summary>The number of evaluations of a network that it takes to find the best addition.</summary>
    public static int EvaluationsIn(Catalogue catalogue)
    {
        var afresh = catalogue.StepsPerSite > 1 ? catalogue.SiteCount : catalogue.Bare.Problem.Layout.WideTies().Count();
        var ofAll = Math.Max(1, afresh * catalogue.Offers.Length);
        return ofAll + ErrorModel.Of(catalogue.Bare.Problem).Shortlist;
    }

    /// <summary>The best addition in a scope. Null if there is none.</summary>
    public Addition? Best(Scope scope, Scoring score)
    {
        var shortlist = ErrorModel.Of(catalogue.Bare.Problem).Shortlist;
        Addition? best = null;

        // An estimate of the excess rules nothing out.
        var looked = shortlist > 0 ? scope with { MostExcess = double.PositiveInfinity } : scope;
        foreach (var leader in Leaders(Math.Max(1, shortlist), looked, score))
        {
            var exact = shortlist > 0 ? ScoredExactly(leader, score) : leader;
            if (exact.Merit.Beats(best?.Merit ?? Merit.Worst))
            {
                best = exact;
            }
        }

        return best;
    }

    /// <summary>The addition that seems to leave the least excess in a scope, which is then its score. Null if there is none.</summary>
    public Addition? MostPromising(Scope scope) => Leaders(1, scope, (excess, _) => excess) is [var leader] ? leader : null;

    private Addition ScoredExactly(Addition addition, Scoring score)
    {
        var excess = catalogue.Add(choice, addition.Pick).Network.ExcessOver(level);
        return addition with { Merit = addition.Merit with { Score = score(excess, addition.Merit.Price) } };
    }

    /// <summary>The best few additions, the best first.</summary>
    [MethodImpl(AggressiveOptimization)]
    private List<Addition> Leaders(int count, Scope scope, Scoring score)
    {
        List<Addition> leaders = [];
        var toBeat = Merit.Worst;
        var mostExcess = shortfall == 0 ? scope.MostExcess : double.PositiveInfinity;
        for (var offer = 0; offer < catalogue.Offers.Length; offer++)
        {
            var prices = catalogue.Offers[offer].Prices;
            var exceptedSite = scope.Excepted?.Offer == offer ? scope.Excepted.Value.Site : -1;
            double[]? after = null;
            for (var site = 0; site < prices.Length; site++)
            {
                if (after is not null && after[site] > mostExcess)
                {
                    continue;
                }

                var isHeld = nextOffers[site] > 0;
                var price = choice.Price + prices[site] - (isHeld ? catalogue.PriceOf(new Pick(site, nextOffers[site] - 1)) : 0);
                if (barred[site] || !(price <= scope.Limit) || offer < nextOffers[site] || site == exceptedSite)
                {
                    continue;
                }

                after ??= Excesses[offer];
                var served = isHeld || shortfall == 0 ? 0 : QuotasServedBy(site);
                var merit = new Merit(shortfall - served, score(after[site], price), price);
                if (merit.Beats(toBeat))
                {
                    toBeat = Enter(leaders, new Addition(new Pick(site, offer), merit), count);
                }
            }
        }

        return leaders;
    }

    /// <summary>Puts an addition in its place among so many leaders, and returns the merit that the next one has to beat.</summary>
    private static Merit Enter(List<Addition> leaders, Addition addition, int count)
    {
        var place = leaders.Count;
        while (place > 0 && addition.Merit.Beats(leaders[place - 1].Merit))
        {
            place--;
        }

        leaders.Insert(place, addition);
        if (leaders.Count > count)
        {
            leaders.RemoveAt(count);
        }

        return leaders.Count == count ? leaders[^1].Merit : Merit.Worst;
    }

    private int QuotasServedBy(int site) => wanting.Count(quota => quota.Has[site]);
}
