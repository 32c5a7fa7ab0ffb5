using System.Numerics;

namespace Acuity.Pruning;

/// <summary>
/// Checks a solver's word that no items obey some rules within a price. It is a branch and bound in whole numbers, and owes nothing to
/// that solver. It branches on the unmet rule that the fewest items could still help.
/// </summary>
internal sealed class Refutation
{
    // Looking at one rule in one node takes about so many seconds.
    private const double EffortPerRule = 3e-8;

    private const int WordBits = 64;

    private readonly IReadOnlyList<long> prices;
    private readonly Demand[] demands;
    private readonly ChoiceRule[] ceilings;
    private readonly Effort effort;

    private Refutation(IReadOnlyList<long> prices, IReadOnlyList<ChoiceRule> rules, Effort effort)
    {
        this.prices = prices;
        this.effort = effort;
        demands = [.. rules.Where(rule => rule.Least > 0).Select(DemandOf).OrderBy(demand => demand.BestValueFirst.Length)];
        ceilings = [.. rules.Where(rule => rule.Most < rule.Weights.Sum())];
    }

    /// <summary>True if there is no such choice. False if there is one, or if the effort runs out first. No weight is negative.</summary>
    public static bool Holds(IReadOnlyList<long> prices, long mostPrice, IReadOnlyList<ChoiceRule> rules, Effort effort)
    {
        var search = new Refutation(prices, rules, effort);
        var rooms = Array.ConvertAll(search.ceilings, rule => rule.Most);
        var fitting = Lists.Where(prices.Count, item => search.ceilings.All(rule => rule.Weights[item] <= rule.Most));
        List<Unmet> unmet = [.. search.demands.Select(demand => new Unmet(demand, demand.Least))];
        return mostPrice < 0 || rooms.Any(room => room < 0) || search.IsHopeless(unmet, search.SetOf(fitting), mostPrice, rooms);
    }

    private static bool Has(ulong[] set, int item) => (set[item / WordBits] & (1UL << item)) != 0;

    private static void Remove(ulong[] set, int item) => set[item / WordBits] &= ~(1UL << item);

    private ulong[] SetOf(int[] items)
    {
        var set = new ulong[(prices.Count / WordBits) + 1];
        foreach (var item in items)
        {
            set[item / WordBits] |= 1UL << item;
        }

        return set;
    }

    private Demand DemandOf(ChoiceRule rule)
    {
        long[] weights = [.. rule.Weights];
        var items = Lists.Where(weights.Length, item => weights[item] > 0);
        Array.Sort(items, (first, second) => ((Int128)prices[first] * weights[second]).CompareTo((Int128)prices[second] * weights[first]));
        return new Demand(weights, rule.Least, items, SetOf(items));
    }

    /// <summary>Whether no open items can meet what is unmet, within the money and the room that each ceiling has left.</summary>
    private bool IsHopeless(List<Unmet> unmet, ulong[] open, long money, long[] rooms)
    {
        effort.Spend(EffortPerRule * (unmet.Count + ceilings.Length + prices.Count));
        if (unmet.Count == 0 || !effort.IsLeft)
        {
            return false;
        }

        for (var item = 0; item < prices.Count; item++)
        {
            if (prices[item] > money)
            {
                Remove(open, item);
            }
        }

        if (Scarcest(unmet, open, money) is not { } scarcest)
        {
            return true;
        }

        // Each item that could help is taken in turn, and is then left out of the later branches.
        foreach (var item in Array.FindAll(scarcest.BestValueFirst, item => Has(open, item)))
        {
            Remove(open, item);
            if (!IsHopelessWith(item, unmet, open, money, rooms))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsHopelessWith(int item, List<Unmet> unmet, ulong[] open, long money, long[] rooms)
    {
        List<Unmet> left = new(unmet.Count);
        foreach (var (demand, missing) in unmet)
        {
            if (missing > demand.Weights[item])
            {
                left.Add(new Unmet(demand, missing - demand.Weights[item]));
            }
        }

        ulong[] stillOpen = [.. open];
        long[] roomsLeft = [.. rooms];
        foreach (var k in Lists.Where(ceilings.Length, k => ceilings[k].Weights[item] > 0))
        {
            roomsLeft[k] -= ceilings[k].Weights[item];
            foreach (var tooLarge in Lists.Where(prices.Count, other => ceilings[k].Weights[other] > roomsLeft[k]))
            {
                Remove(stillOpen, tooLarge);
            }
        }

        return IsHopeless(left, stillOpen, money - prices[item], roomsLeft);
    }

    /// <summary>
    /// The demand with the fewest open items. Null if the money cannot meet one demand, or several that share no item, even with
    /// fractions of items.
    /// </summary>
    private Demand? Scarcest(List<Unmet> unmet, ulong[] open, long money)
    {
        Demand? scarcest = null;
        var fewest = int.MaxValue;
        var claimed = new ulong[open.Length];
        var unclaimedMoney = money;
        foreach (var (demand, missing) in unmet)
        {
            var count = 0;
            var isApart = true;
            for (var word = 0; word < open.Length; word++)
            {
                count += BitOperations.PopCount(demand.Items[word] & open[word]);
                isApart &= (demand.Items[word] & claimed[word]) == 0;
            }

            var least = LeastPrice(demand, missing, open);
            if (least > (isApart ? unclaimedMoney : money))
            {
                return null;
            }

            if (isApart)
            {
                unclaimedMoney -= least;
                for (var word = 0; word < open.Length; word++)
                {
                    claimed[word] |= demand.Items[word] & open[word];
                }
            }

            if (count < fewest)
            {
                fewest = count;
                scarcest = demand;
            }
        }

        return scarcest;
    }

    /// <summary>The fractional knapsack: the best value first, and of the last item only as much as is missing.</summary>
    private long LeastPrice(Demand demand, long missing, ulong[] open)
    {
        var price = 0L;
        foreach (var item in demand.BestValueFirst)
        {
            if (!Has(open, item))
            {
                continue;
            }

            if (demand.Weights[item] >= missing)
            {
                return price + (prices[item] * missing / demand.Weights[item]);
            }

            price += prices[item];
            missing -= demand.Weights[item];
        }

        return long.MaxValue;
    }

    /// <summary>A rule's least sum, with the items that add to it, as a list and as a set.</summary>
    private sealed record Demand(long[] Weights, long Least, int[] BestValueFirst, ulong[] Items);

    private readonly record struct Unmet(Demand Demand, long Missing);
}
