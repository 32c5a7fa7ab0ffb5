namespace Acuity.Pruning;

/// <summary>
/// Searches among sites by simulated annealing, from a greedy start. Several independent <see cref="AnnealingChain"/>s run at once. Each
/// has its own random numbers and its own share of the effort, so the result does not depend on the number of threads.
/// </summary>
internal sealed class Annealing(Catalogue catalogue, Goal goal, SearchOptions options, Effort effort)
{
    // A chain should take this many steps for each pick in a choice, times the logarithm of the number of picks on offer.
    private const double StepsPerPick = 20;

    // Where the effort does not pay for so many chains, they first get shorter, down to half, and then fewer, in pairs. The last pair may
    // be so many times too short. With less effort still, one chain goes on from the start.
    private const int MostChains = 8;
    private const int ShortestChainDivisor = 8;

    private readonly Greedy greedy = new(catalogue, effort);

    /// <summary>The ratio after each step of the last greedy choice.</summary>
    public IReadOnlyList<double> GreedyRatios => greedy.Ratios;

    /// <summary>The best that each of the last chains found by itself, or null.</summary>
    public Choice?[] Findings { get; private set; } = [];

    /// <summary>Looks for the cheapest choice that meets the bound.</summary>
    public void FindCheapest(Choice? start)
    {
        Anneal(start ?? greedy.Extend(catalogue.Nothing, double.MaxValue, goal.Level));

        // After one short chain, or among sites alone, the simple method may still reach the bound for less.
        var isOpen = Findings.Length == 1 || catalogue.Offers.Length == 1;
        while (isOpen && goal.Best is not null && !goal.IsReached)
        {
            isOpen = goal.Consider(greedy.WithSwaps(goal.Limit));
        }
    }

    /// <summary>Looks for the least ratio within the goal's price.</summary>
    public void FindMostAccurate(Choice? start)
    {
        goal.Consider(catalogue.Nothing);
        goal.Consider(start ?? greedy.WithSwaps(goal.Limit));
        Anneal(goal.Best ?? catalogue.Nothing);
    }

    /// <summary>A choice for another price or count, with picks dropped or added until it suits the goal's.</summary>
    public Choice Refitted(Choice choice) => greedy.Extend(greedy.Trim(choice, goal.Limit), goal.Limit, 0);

    private void Anneal(Choice start)
    {
        goal.Consider(start);
        Findings = [goal.Best];
        if (catalogue.Picks.Length == 0 || goal.IsReached || !effort.IsLeft)
        {
            return;
        }

        var wanted = StepsPerPick * (start.Picks.Length + 1) * Math.Log(catalogue.Picks.Length + 1);
        var ofAStep = effort.Of(start.Network.Sensors.Count) * Additions.EvaluationsIn(catalogue);
        var steps = Math.Min(options.Effort * MostChains * wanted, effort.Left / ofAStep);
        var count = steps * ShortestChainDivisor < 2 * wanted ? 1 : 2 * (int)Math.Clamp(steps / wanted, 1, MostChains / 2);
        var goals = Lists.Of(count, _ => goal.EmptyCopy());
        var efforts = Lists.Of(count, _ => effort.Share(1.0 / count));
        void RunChain(int k)
        {
            var random = Seeds.Derive(effort.Context.Seed, k);
            var first = k == 0 ? start : RandomStart(goals[k], efforts[k], random);
            new AnnealingChain(catalogue, goals[k], efforts[k], random, new CoolingSchedule(steps / count, start.Picks.Length)).From(first);
        }

        // The chains go in rounds only so that the caller hears of progress between them.
        foreach (var round in Lists.Indices(count).Chunk(Workers.Count))
        {
            Workers.For(round.Length, parallel: true, round, (chains, k) => RunChain(chains[k]));
            Array.ForEach(goals.Pick(round), goal.Join);
        }

        effort.Spend(efforts.Sum(share => share.Spent));
        Findings = Array.ConvertAll(goals, each => each.Best);
    }

    /// <summary>Greedy choice after one pick at random.</summary>
    private Choice RandomStart(Goal own, Effort share, Random random)
    {
        var first = catalogue.WithRandomPick(catalogue.Nothing, own.Limit, random);
        return new Greedy(catalogue, share).Extend(first, own.Limit, own.Level);
    }
}
