namespace Acuity.Pruning;

/// <summary>
/// The one search for few sensors. It starts greedily, then walks among choices within the goal's price by adding, dropping, swapping
/// and changing instruments, always by the best move that is not barred, even uphill. The bars and the aspiration that lifts one are
/// those of Glover, "Tabu Search: A Tutorial" (1990).
/// </summary>
/// <param name="catalogue">What there is to choose from.</param>
/// <param name="goal">What is sought. It keeps the best choice.</param>
/// <param name="effort">What may be spent.</param>
/// <param name="random">The only source of randomness.</param>
internal sealed class TabuSearch(Catalogue catalogue, Goal goal, Effort effort, Random random)
{
    // A pick that left stays out for between one and two times this many moves.
    private const int Tenure = 10;

    // One move tries to replace at most so many of the picks.
    private const int MostLeaving = 10;

    // After so many moves without a new lowest excess, up to so many picks are exchanged at random.
    private const int MovesBeforeAKick = 25;
    private const int LargestKick = 3;

    // A stretch is the moves between two kicks. The next kick starts from the last stretch's best choice if its excess is within
    // about this share of the one that the last kick started from, and otherwise from that one again.
    private const double Forbearance = 0.3;

    // Among instruments, each stretch leaves up to this share of the price unspent. Otherwise the walk keeps to the few mixes of
    // instruments that use the price best, while the answer may be in a cheaper one.
    private const double MostThrift = 0.12;

    // A barred pick comes back only if it leads lower by more than this share, which is more than rounding.
    private const double Aspiration = 1e-6;

    // The walk ends after this many moves without a better choice, for each pick on offer and each offer.
    private const int Patience = 15;

    // Greedy choice with swaps may overdraw the effort by this much, so that the search never ends worse than that simple method.
    private const double EffortForSwaps = 10;
    private const int MostSwapRounds = 100;

    private readonly Moves moves = new(catalogue, effort);
    private readonly Pick[] onOffer = [.. catalogue.Picks()];
    private readonly Dictionary<Pick, int> barredUntil = [];
    private readonly Dictionary<int, int> heldUntil = [];

    // The best of the present stretch between kicks, and the choice that kicks start from.
    private Waypoint? lowest;
    private Waypoint? basis;
    private double spentShare = 1;
    private int clock;
    private int lastGain;

    /// <summary>The ratio after each step of the last greedy choice.</summary>
    public List<double> GreedyRatios { get; } = [];

    /// <summary>Looks for ever cheaper choices that meet the bound.</summary>
    public void FindCheapest(Choice? start)
    {
        var current = start ?? Greedy(double.MaxValue, goal.Level);
        goal.Consider(current);
        do
        {
            Walk(current);
            current = goal.IsReached || goal.Best is null ? catalogue.Nothing : Restart();
        }
        while (goal.Consider(current));
    }

    /// <summary>Looks for the least ratio within the goal's price.</summary>
    public void FindMostAccurate(Choice? start)
    {
        goal.Consider(catalogue.Nothing);
        goal.Consider(start ?? Restart());
        Walk(goal.Best ?? catalogue.Nothing);
    }

    /// <summary>Greedy choice for the least summed variance, and then swaps for as long as they change anything.</summary>
    private Choice Restart()
    {
        var choice = Greedy(goal.Limit, 0);
        for (var round = 0; round < MostSwapRounds; round++)
        {
            var before = choice.Picks;
            for (var k = 0; k < before.Length && !effort.IsStopped && effort.Left > -EffortForSwaps; k++)
            {
                var rest = catalogue.Drop(choice, choice.Picks[0].Site);
                if (moves.BestAddition(rest, goal.Limit, 0, (_, _) => true) is { } swap)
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

    /// <summary>Adds the best value until nothing more fits or, at a level above 0, until nothing exceeds it.</summary>
    private Choice Greedy(double limit, double level)
    {
        var choice = catalogue.Nothing;
        GreedyRatios.Clear();
        bool IsDone() => level > 0 && catalogue.Rules.Shortfall(choice.Picks) == 0 && choice.Network.MeetsBound;
        while (!effort.IsStopped && !IsDone() && moves.BestValue(choice, limit, level) is { } pick)
        {
            choice = catalogue.Add(choice, pick);
            GreedyRatios.Add(choice.Network.Ratio);
        }

        return choice;
    }

    private void Walk(Choice current)
    {
        lowest = null;
        basis = null;
        var patience = (long)Patience * onOffer.Length * catalogue.Offers.Length;
        for (var idle = 0; idle < patience && onOffer.Length > 0 && effort.IsLeft && !goal.IsReached; idle++)
        {
            current = current.Price > goal.Limit ? moves.DropLeastMissed(current, goal.Level) : Step(current);
            if (goal.Consider(current))
            {
                idle = 0;
                lowest = null;
                basis = null;
            }
        }
    }

    private Choice Step(Choice current)
    {
        clock++;
        var next = (clock - lastGain > MovesBeforeAKick ? null : BestNeighbour(current)) ?? BeginStretch(current);
        foreach (var pick in current.Picks.Except(next.Picks))
        {
            barredUntil[pick] = clock + Tenure + random.Next(Tenure + 1);
        }

        foreach (var pick in next.Picks.Except(current.Picks))
        {
            heldUntil[pick.Site] = clock + 1 + random.Next(1 + (Math.Min(next.Picks.Length, MostLeaving) / 3));
        }

        var merit = moves.MeritOf(next, goal.Level);
        if (merit.Beats(lowest?.Merit ?? Merit.Worst))
        {
            lowest = new Waypoint(next, merit);
            lastGain = clock;
        }

        return next;
    }

    private Choice BeginStretch(Choice current)
    {
        var allowance = 1 - (Forbearance * Math.Log(1 - random.NextDouble()));
        if (basis is null || lowest?.Merit.Beats(basis.Merit with { Error = basis.Merit.Error * allowance }) == true)
        {
            basis = lowest;
        }

        lowest = null;
        spentShare = catalogue.Offers.Length > 1 ? 1 - (MostThrift * random.NextDouble()) : 1;
        return Kick(basis?.Choice ?? current);
    }

    private Choice? BestNeighbour(Choice current)
    {
        Pick[] leaving = [.. current.Picks.Where(pick => heldUntil.GetValueOrDefault(pick.Site) < clock)];
        random.Shuffle(leaving);
        Choice? best = null;
        var bestMerit = Merit.Worst;
        foreach (var rest in leaving.Take(MostLeaving).Select(pick => catalogue.Drop(current, pick.Site)).Prepend(current))
        {
            bool IsAllowed(Pick pick, Merit merit) =>
                !current.Picks.Contains(pick) && (barredUntil.GetValueOrDefault(pick) < clock || IsNewLow(merit));
            if (moves.BestAddition(rest, spentShare * goal.Limit, goal.Level, IsAllowed) is { } move && move.Merit.Beats(bestMerit))
            {
                bestMerit = move.Merit;
                best = catalogue.Add(rest, move.Pick);
            }
        }

        return best;
    }

    private bool IsNewLow(Merit merit) =>
        lowest is not null && merit.Beats(lowest.Merit with { Error = lowest.Merit.Error * (1 - Aspiration), Price = 0 });

    /// <summary>Drops a few picks at random, and takes a random one, whatever else must go to pay or to make room for it.</summary>
    private Choice Kick(Choice current)
    {
        var newcomer = onOffer[random.Next(onOffer.Length)];
        var fits = catalogue.PriceOf(newcomer) <= goal.Limit && !catalogue.Rules.Barred([])[newcomer.Site];
        var choice = catalogue.Drop(current, newcomer.Site);
        bool IsInTheWay() =>
            fits && (choice.Price + catalogue.PriceOf(newcomer) > goal.Limit || catalogue.Rules.Barred(choice.Picks)[newcomer.Site]);
        for (var drops = 1 + random.Next(LargestKick); choice.Picks.Length > 0 && (drops > 0 || IsInTheWay()); drops--)
        {
            choice = catalogue.Drop(choice, choice.Picks[random.Next(choice.Picks.Length)].Site);
        }

        effort.Evaluate(choice.Network.Sensors.Count);
        return fits ? catalogue.Add(choice, newcomer) : choice;
    }

    private sealed record Waypoint(Choice Choice, Merit Merit);
}
