namespace Acuity.Pruning;

/// <summary>Greedy selection with swaps, which gives the annealing its start.</summary>
internal sealed class Greedy(Catalogue catalogue, Effort effort)
{
    // Greedy choice divides by the price, and takes what is free as costing this much.
    private const double LeastPrice = 1e-100;

    // The swaps may overdraw the effort by this much, so that a search never ends worse than this method.
    private const double EffortForSwaps = 10;
    private const int MostSwapRounds = 100;

    private readonly ExcessScorer scorer = ExcessScorer.OfAnyChoices(catalogue);

    /// <summary>The ratio after each step of the last greedy choice.</summary>
    public List<double> Ratios { get; } = [];

    /// <summary>Adds the best value until nothing more fits within a price or, at a level above 0, until the bound is met.</summary>
    public Choice Extend(Choice choice, double limit, double level)
    {
        Ratios.Clear();
        bool IsDone() => level > 0 && catalogue.Rules.Shortfall(choice.Picks) == 0 && choice.Network.MeetsBound;
        while (!effort.IsStopped && !IsDone() && BestValue(choice, limit, level) is { } addition)
        {
            choice = catalogue.Add(choice, addition.Pick);
            Ratios.Add(choice.Network.Ratio);
        }

        return choice;
    }

    /// <summary>Drops the worst value until a choice is within a price and the count. A pick that a group needs goes last.</summary>
    public Choice Trim(Choice choice, double limit)
    {
        while (choice.Picks.Length > 0 && (choice.Price > limit || catalogue.Rules.IsOverfull(choice.Picks)))
        {
            var now = choice;
            double Loss(Choice rest) =>
                (rest.Network.ExcessOver(0) - now.Network.ExcessOver(0)) / Math.Max(now.Price - rest.Price, LeastPrice);
            var rests = now.Picks.Select(pick => catalogue.Drop(now, pick.Site));
            choice = rests.MinBy(rest => (catalogue.Rules.Shortfall(rest.Picks), Loss(rest)))!;
        }

        return choice;
    }

    /// <summary>Greedy choice for the least summed variance within a price, and then swaps for as long as they change anything.</summary>
    public Choice WithSwaps(double limit)
    {
        var choice = Extend(catalogue.Nothing, limit, 0);
        for (var round = 0; round < MostSwapRounds; round++)
        {
            var before = choice.Picks;
            for (var k = 0; k < before.Length && !effort.IsStopped && effort.Left > -EffortForSwaps; k++)
            {
                var rest = catalogue.Drop(choice, choice.Picks[0].Site);
                if (new Additions(scorer, rest, 0, effort).Best(new Scope(limit), (excess, _) => excess) is { } swap)
                {
                    choice = catalogue.Add(rest, swap.Pick);
                }
            }

            if (choice.Picks.ToHashSet().SetEquals(before))
            {
                break;
            }
        }

        return choice;
    }

    /// <summary>The addition that removes the most excess for its price.</summary>
    private Addition? BestValue(Choice choice, double limit, double level)
    {
        var now = choice.Network.ExcessOver(level);
        double Value(double excess, double price) => (excess - now) / Math.Max(price - choice.Price, LeastPrice);
        return new Additions(scorer, choice, level, effort).Best(new Scope(limit), Value);
    }
}
