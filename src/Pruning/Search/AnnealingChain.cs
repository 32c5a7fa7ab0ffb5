namespace Acuity.Pruning;

/// <summary>
/// One chain of simulated annealing, which hands better choices to its goal. A step takes out one pick, or none. The next choice leaves
/// that pick out, puts it back or puts in any other, by Gibbs sampling. The <see cref="CoolingSchedule"/> gives the temperatures and the
/// length of the chain.
/// </summary>
internal sealed class AnnealingChain(Catalogue catalogue, Goal goal, Effort effort, Random random, CoolingSchedule cooling)
{
    // This share of the steps take nothing out, so that a choice can grow.
    private const double GrowingShare = 0.2;

    // Where sites can be in each other's way, this share of the steps are jumps.
    private const double JumpingShare = 0.2;

    // A choice whose energy is higher than another's by so many temperatures is too unlikely to draw a random number for.
    private const double MostTemperaturesUphill = 8;

    private readonly ExcessScorer scorer = ExcessScorer.OfAChain(catalogue);

    // The sites that are still to be taken out before any has its second turn.
    private readonly Stack<int> turns = [];

    public void From(Choice start)
    {
        goal.Consider(start);
        var current = Scored(start);
        for (var step = 0; step < cooling.Steps && effort.IsLeft && !goal.IsReached; step++)
        {
            var next = catalogue.Rules.MayBlock && random.NextDouble() < JumpingShare ? Jump(current) : Step(current);
            var isUphill = !ReferenceEquals(next.Choice, current.Choice) && EnergyOf(next) > EnergyOf(current);
            var progress = Math.Max(step / cooling.Steps, effort.SpentShare);
            cooling.Record(new StepTaken(isUphill, goal.Overspends(next.Choice, next.Excess)), progress);
            if (!ReferenceEquals(next.Choice, current.Choice))
            {
                effort.Evaluate(next.Choice.Picks.Length + catalogue.Bare.Sensors.Count);
                Offer(next);
            }

            current = next.Level == goal.Level ? next : Scored(next.Choice);
        }
    }

    private Position Step(Position current)
    {
        var ceiling = goal.Ceiling;
        var mayStay = current.Choice.Price <= ceiling;
        var isGrowing = current.Choice.Picks.Length == 0 || (mayStay && random.NextDouble() < GrowingShare);
        var leaving = isGrowing ? null : NextToLeave(current.Choice);
        var rest = leaving is { } pick ? Scored(catalogue.Drop(current.Choice, pick.Site)) : current;
        cooling.Start(rest.Excess, current.Choice.Price - rest.Choice.Price);

        var highestEnergy = Math.Min(EnergyOf(current), EnergyOf(rest)) + (MostTemperaturesUphill * cooling.Temperature);
        double Score(double excess, double price)
        {
            var energy = cooling.Energy(excess, price);
            return energy < highestEnergy ? WithNoise(energy) : energy;
        }

        var ofStaying = mayStay ? MeritOf(current, Score) : Merit.Worst;
        var ofDropping = isGrowing ? Merit.Worst : MeritOf(rest, Score);
        var additions = new Additions(scorer, rest.Choice, goal.Level, effort);
        var drawn = additions.Best(new Scope(ceiling, highestEnergy - cooling.Energy(0, rest.Choice.Price), leaving), Score);
        ConsiderNeighbours(rest, additions);
        if (drawn is { } addition && addition.Merit.Beats(ofStaying) && addition.Merit.Beats(ofDropping))
        {
            return Scored(catalogue.Add(rest.Choice, addition.Pick));
        }

        return ofDropping.Beats(ofStaying) ? rest : current;
    }

    /// <summary>
    /// A move to a site that several picks block, which no single step can reach. It adds a random pick, drops those in its way, and fills
    /// the room greedily. The whole move is accepted or rejected.
    /// </summary>
    private Position Jump(Position current)
    {
        var trial = Scored(catalogue.WithRandomPick(current.Choice, goal.Ceiling, random));
        while (effort.IsLeft
            && new Additions(scorer, trial.Choice, goal.Level, effort).Best(new Scope(goal.Ceiling), cooling.Energy) is { } addition
            && addition.Merit.Beats(MeritOf(trial, cooling.Energy)))
        {
            trial = Scored(catalogue.Add(trial.Choice, addition.Pick));
        }

        Offer(trial);
        double Score(double excess, double price) => WithNoise(cooling.Energy(excess, price));
        return MeritOf(trial, Score).Beats(MeritOf(current, Score)) ? trial : current;
    }

    /// <summary>A better choice counts even where the chain does not go to it.</summary>
    private void ConsiderNeighbours(Position rest, Additions additions)
    {
        var toBeat = goal.ExcessToBeat;
        if (additions.MostPromising(new Scope(goal.Limit, toBeat)) is { } promising && promising.Merit.Score <= toBeat)
        {
            effort.Evaluate(rest.Choice.Network.Sensors.Count);
            goal.Consider(catalogue.Add(rest.Choice, promising.Pick));
        }

        if (rest.Excess <= toBeat)
        {
            goal.Consider(rest.Choice);
        }
    }

    /// <summary>The goal evaluates a choice's whole network, which takes longer than a step, so it gets only promising ones.</summary>
    private void Offer(Position position)
    {
        if (goal.MayWant(position.Excess))
        {
            goal.Consider(position.Choice);
        }
    }

    private Pick? NextToLeave(Choice current)
    {
        while (turns.TryPop(out var site))
        {
            var place = Array.FindIndex(current.Picks, pick => pick.Site == site);
            if (place >= 0)
            {
                return current.Picks[place];
            }
        }

        var sites = current.Sites;
        random.Shuffle(sites);
        Array.ForEach(sites, turns.Push);
        return NextToLeave(current);
    }

    private Position Scored(Choice choice) => new(choice, goal.Level, scorer.ExcessOf(choice, goal.Level));

    private double EnergyOf(Position position) => cooling.Energy(position.Excess, position.Choice.Price);

    private Merit MeritOf(Position position, Scoring score) =>
        new(catalogue.Rules.Shortfall(position.Choice.Picks), score(position.Excess, position.Choice.Price), position.Choice.Price);

    /// <summary>The Gumbel-max trick: with this noise on every energy, the lowest is a draw from the Boltzmann distribution.</summary>
    private double WithNoise(double energy) =>
        energy + (cooling.Temperature * Math.Log(-Math.Log(Math.Max(random.NextDouble(), double.Epsilon))));

    /// <summary>A choice, with its excess over a level.</summary>
    private readonly record struct Position(Choice Choice, double Level, double Excess);
}
