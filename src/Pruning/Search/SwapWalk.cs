namespace Acuity.Pruning;

/// <summary>A tabu search among the sets of one size: take the best swap to a new set, even uphill.</summary>
internal sealed class SwapWalk(PruningRun run, int[] pool)
{
    private const double WorkPerSize = 6e9;
    private const double WorkInAll = 2e10;
    private const int MaxSwaps = 1500;

    // After the first covering set, a quick walk goes on for this many swaps to find cheaper ones.
    private const int Afterwards = 10;

    // The number of swaps for which a unit that left may not come back.
    private const int Tenure = 8;

    // Under a budget, a sensor is tried at this many times an equal share of it.
    private const double Generosity = 1.5;

    private double workLeft = WorkInAll;

    /// <summary>Sets of a size that pass the direct test, those likely to be cheapest first.</summary>
    public IEnumerable<int[]> CoveringSets(int size, bool thorough)
    {
        // Under a ceiling, or in search of a lower cost, a set is judged at the precisions that it could afford.
        var budget = size == run.Set.Length ? run.Design.Cost : run.Ceiling;
        var empty = Coverage.Of(run, pool, sensor => run.Affordable(sensor, Generosity * budget / size));
        int[] kept = [.. run.Units.Kept.Select(unit => Array.IndexOf(pool, unit))];
        Array.ForEach(kept, place => empty.Read(place));
        var free = run.Set.Except(run.Units.Kept).Select(unit => Array.IndexOf(pool, unit)).Where(place => place >= 0).ToList();
        if (size < run.Set.Length && free.Count > 0)
        {
            free.RemoveAt(LeaveOneOut(empty, free, rest => rest.Ratio()).Index().MinBy(left => left.Item).Index);
        }

        return Walk(empty, free, kept, thorough)
            .OrderBy(set => set.Ratio)
            .Select(set => set.Places.Concat(kept).Select(place => pool[place]).Order().ToArray())
            .Where(run.Covers);
    }

    /// <summary>Judges the set without each of its members in turn. Halving shares the reading of the others among them.</summary>
    private static IEnumerable<T> LeaveOneOut<T>(Coverage given, List<int> members, Func<Coverage, T> judge)
    {
        if (members.Count == 1)
        {
            return [judge(given)];
        }

        var (first, second) = (members[..(members.Count / 2)], members[(members.Count / 2)..]);
        Coverage With(List<int> some) => some.Aggregate(given.Clone(), (coverage, place) => coverage.Read(place));
        return [.. LeaveOneOut(With(second), first, judge), .. LeaveOneOut(With(first), second, judge)];
    }

    /// <summary>Sets are told apart by the sum of their members' keys. A chance clash only costs the walk one move.</summary>
    private static ulong Key(int place)
    {
        var mixed = (ulong)(place + 1) * 0x9E3779B97F4A7C15;
        return (mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9;
    }

    private IEnumerable<(int[] Places, double Ratio)> Walk(Coverage empty, List<int> free, int[] kept, bool thorough)
    {
        var key = free.Aggregate(0UL, (sum, place) => sum + Key(place));
        var lowest = free.Aggregate(empty.Clone(), (coverage, place) => coverage.Read(place)).Ratio();
        Dictionary<ulong, (int[] Places, double Ratio)> visited = new() { [key] = ([.. free], lowest) };
        var barredUntil = new int[pool.Length];
        var work = free.Count * ((Math.Log2(free.Count + 1) * empty.Work.Read) + empty.Work.Scan);
        var swaps = (int)Math.Clamp(Math.Min(WorkPerSize, workLeft) / work, 1, MaxSwaps);
        for (var swap = 1; swap <= swaps && free.Count > 0; swap++, workLeft -= work)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            swaps = lowest <= 1 ? Math.Min(swaps, swap + ((thorough ? 10 : 1) * Afterwards)) : swaps;
            var outside = Enumerable.Range(0, pool.Length).Except(free).Except(kept).ToArray();
            var moves =
                from leaving in LeaveOneOut(empty, free, rest => rest.RatiosWithEach()).Index()
                from entering in outside
                select new Move(leaving.Index, entering, leaving.Item[entering], key - Key(free[leaving.Index]) + Key(entering));
            var best = moves.Where(move => !visited.ContainsKey(move.Key))
                .MinBy(move => (IsBarred: barredUntil[move.Entering] >= swap && move.Ratio >= lowest, move.Ratio));
            if (best is null)
            {
                break;
            }

            barredUntil[free[best.Slot]] = swap + Tenure;
            (free[best.Slot], key, lowest) = (best.Entering, best.Key, Math.Min(lowest, best.Ratio));
            visited[key] = ([.. free], best.Ratio);
        }

        // A ratio at affordable precisions is only a guess, so sets a little above 1 get their chance too.
        return visited.Values.Where(set => set.Ratio <= (thorough ? 1.25 : 1 + 1e-6));
    }

    private sealed record Move(int Slot, int Entering, double Ratio, ulong Key);
}
