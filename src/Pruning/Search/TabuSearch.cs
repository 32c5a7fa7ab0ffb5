namespace Acuity.Pruning;

/// <summary>
/// The one search for few sensors. It starts greedily, then walks among choices within the goal's price by adding, dropping, swapping
/// and changing instruments, always by the best move that is not barred, even uphill.
/// </summary>
/// <param name="catalogue">What there is to choose from.</param>
/// <param name="goal">What is sought. It keeps the best choice.</param>
/// <param name="effort">What may be spent.</param>
/// <param name="random">The only source of randomness.</param>
internal sealed class TabuSearch(Catalogue catalogue, Goal goal, Effort effort, Random random)
{
    // A pick that left stays out for between one and two times this many moves.
    private const int Tenure = 5;

    // One move tries to replace at most so many of the picks.
    private const int MostLeaving = 10;

    // After so many moves without a new lowest excess, up to so many picks are exchanged at random.
    private const int MovesBeforeAKick = 25;
    private const int LargestKick = 3;

    // The walk ends after this many moves without a better choice for each pick on offer, or so many in all.
    private const int PatiencePerPick = 12;
    private const int MostPatience = 2500;

    // Rounds of swaps always get this much effort beyond the search's own, since they are the method to beat.
    private const double EffortForSwaps = 10;
    private const int MostSwapRounds = 100;

    private readonly Moves moves = new(catalogue, effort);
    private readonly Pick[] onOffer = [.. catalogue.Picks()];
    private readonly Dictionary<Pick, int> barredUntil = [];
    private readonly Dictionary<int, int> heldUntil = [];
    private Merit lowest = Merit.Worst;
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
                choice = moves.BestAddition(rest, goal.Limit, 0, (_, _) => true) is { } swap ? catalogue.Add(rest, swap.Pick) : choice;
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
        var patience = Math.Min(MostPatience, PatiencePerPick * onOffer.Length);
        for (var idle = 0; idle < patience && effort.IsLeft && !goal.IsReached; idle++)
        {
            current = current.Price > goal.Limit ? moves.DropLeastMissed(current, goal.Level) : Step(current);
            if (goal.Consider(current))
            {
                idle = 0;
                lowest = Merit.Worst;
            }
        }
    }

    private Choice Step(Choice current)
    {
        clock++;
        var next = clock - lastGain > MovesBeforeAKick ? null : BestNeighbour(current);
        if (next is null)
        {
            lowest = Merit.Worst;
            next = Kick(current);
        }

        foreach (var pick in current.Picks.Except(next.Picks))
        {
            barredUntil[pick] = clock + Tenure + random.Next(Tenure + 1);
        }

        foreach (var pick in next.Picks.Except(current.Picks))
        {
            heldUntil[pick.Site] = clock + 1 + random.Next(1 + (Math.Min(next.Picks.Length, MostLeaving) / 3));
        }

        var merit = moves.MeritOf(next, goal.Level);
        if (merit.Beats(lowest))
        {
            lowest = merit;
            lastGain = clock;
        }

        return next;
    }

    private Choice? BestNeighbour(Choice current)
    {
        Pick[] leaving = [.. current.Picks.Where(pick => heldUntil.GetValueOrDefault(pick.Site) < clock)];
        random.Shuffle(leaving);
        Choice? best = null;
        var bestMerit = Merit.Worst;
        foreach (var rest in leaving.Take(MostLeaving).Select(pick => catalogue.Drop(current, pick.Site)).Prepend(current))
        {
            // A barred pick may come back only if it leads lower than the walk has been.
            bool IsAllowed(Pick pick, Merit merit) =>
                !current.Picks.Contains(pick)
                    && (barredUntil.GetValueOrDefault(pick) < clock || (lowest != Merit.Worst && IsWellBelow(merit)));
            if (moves.BestAddition(rest, goal.Limit, goal.Level, IsAllowed) is { } move && move.Merit.Beats(bestMerit))
            {
                bestMerit = move.Merit;
                best = catalogue.Add(rest, move.Pick);
            }
        }

        return best;
    }

    private bool IsWellBelow(Merit merit) => merit.Beats(lowest with { Error = lowest.Error * (1 - 1e-6), Price = 0 });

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
}
