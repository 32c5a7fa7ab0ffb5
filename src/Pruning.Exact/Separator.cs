namespace Acuity.Pruning.Exact;

/// <summary>Turns a set that fails the direct test into cuts for the master problem.</summary>
internal sealed class Separator(PruningRun run, Master master, Func<TimeSpan> timeLeft)
{
    // Growing a set needs all units in one matrix, which is too slow for a larger dictionary.
    private const int MostUnitsForCovers = 500;

    // Cuts count as proof, so they keep clear of rounding.
    private const double Safety = 1e-7;

    private readonly int[] pool = [.. run.Units.Kept.Concat(run.Units.Optional).Order()];

    private Coverage Empty => field ??= Coverage.Of(run, pool, sensor => run.Whitened.Candidates.Caps[sensor]);

    /// <summary>Rules out the set, and then as many of its neighbours as can be found without the solver.</summary>
    public void RuleOut(int[] set)
    {
        var most = 20 + (master.Count / 2);
        for (var next = set;
            next is not null && most-- > 0 && timeLeft() > TimeSpan.Zero && !run.Covers(next);
            next = master.Neighbour(next))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var grown = pool.Length <= MostUnitsForCovers ? Grow(next) : next;
            master.RequireOneOutside(run.Covers(grown) ? next : grown);
            AddEigenvectorCut(next);
        }
    }

    /// <summary>Adds the least helpful unit for as long as the bound stays out of reach. A covering set needs one from outside.</summary>
    private int[] Grow(int[] set)
    {
        var places = set.Select(unit => Array.BinarySearch(pool, unit)).ToHashSet();
        var coverage = places.Aggregate(Empty.Clone(), (covered, place) => covered.Read(place));
        while (places.Count < pool.Length && timeLeft() > TimeSpan.Zero)
        {
            var (idlest, ratio) = coverage.RatiosWithEach().Index().Where(unit => !places.Contains(unit.Index)).MaxBy(unit => unit.Item);
            if (!(ratio > 1 + Safety))
            {
                break;
            }

            places.Add(idlest);
            coverage.Read(idlest);
        }

        return [.. places.Select(place => pool[place])];
    }

    /// <summary>Σ aᵢμᵢ ≥ β along the set's worst direction, where a chosen unit gives at most its caps, or what the ceiling buys.</summary>
    private void AddEigenvectorCut(int[] set)
    {
        var cut = Certificate.Separate(run.Whitened, run.CapsOn(set));
        double Supply(int unit) => run.Units.Sensors(unit)
            .Where(sensor => cut.Sensitivities[sensor] > 0)
            .Sum(sensor => cut.Sensitivities[sensor] * run.Affordable(sensor, run.Ceiling));
        var demand = (cut.Demand * (1 - Safety)) - run.Units.Kept.Sum(Supply);
        if (demand > Safety * cut.Demand && cut.Demand > 0 && set.Except(run.Units.Kept).Sum(Supply) < demand)
        {
            master.Require(run.Units.Optional.Select(unit => Supply(unit) / demand));
        }
    }
}
