namespace Acuity.Pruning;

/// <summary>A tabu search among the sets of one size: take the best swap, even uphill, and do not undo it for a while.</summary>
internal sealed class SwapWalk(PruningRun run, int[] pool)
{
    private const double WorkPerSize = 6e9;
    private const double WorkInAll = 2e10;
    private const int MaxSwaps = 1500;

    // After the first covering set, a quick walk goes on for this many swaps to find cheaper ones.
    private const int Afterwards = 10;

    private double workLeft = WorkInAll;

    /// <summary>Sets of a size that pass the direct test, those likely to be cheapest first.</summary>
    public IEnumerable<int[]> CoveringSets(int size, bool thorough)
    {
        // Under a ceiling, or in search of a lower cost, a set is judged at the precisions that it could afford.
        var budget = size == run.Set.Length ? run.Design.Cost : run.Ceiling;
        var candidates = run.Whitened.Candidates;
        double Strength(int sensor) => candidates.Costs[sensor] > 0 ? Math.Min(candidates.Caps[sensor], Tune.Share * budget / size / candidates.Costs[sensor]) : candidates.Caps[sensor];
        var empty = Coverage.Of(run, pool, Strength);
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

    private List<(int[] Places, double Ratio)> Walk(Coverage empty, List<int> free, int[] kept, bool thorough)
    {
        Dictionary<string, (int[] Places, double Ratio)> visited = [];
        var frozenUntil = new int[pool.Length];
        var work = free.Count * ((Math.Log2(free.Count + 1) * empty.Work.Read) + empty.Work.Scan);
        var (swaps, lowest) = ((int)Math.Clamp(Math.Min(WorkPerSize, workLeft) / work, 1, MaxSwaps), double.PositiveInfinity);
        Visit(free.Aggregate(empty.Clone(), (coverage, place) => coverage.Read(place)).Ratio());
        for (var swap = 1; swap <= swaps && free.Count > 0; swap++, workLeft -= work)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            swaps = lowest <= 1 ? Math.Min(swaps, swap + (thorough ? 10 : 1) * Afterwards) : swaps;
            var moves =
                from leaving in LeaveOneOut(empty, free, rest => rest.RatiosWithEach()).Index()
                from entering in Enumerable.Range(0, pool.Length).Except(free).Except(kept)
                let ratio = leaving.Item[entering]
                where ratio < lowest - 1e-6 || Math.Max(frozenUntil[entering], frozenUntil[free[leaving.Index]]) < swap
                select new Move(leaving.Index, entering, ratio);
            if (moves.MinBy(move => move.Ratio) is not { } best)
            {
                Array.Clear(frozenUntil);
                continue;
            }

            // Terms that vary from swap to swap keep the walk out of cycles, with no need for randomness.
            frozenUntil[free[best.Slot]] = swap + (int)Tune.Out + (swap * 7 % (int)Tune.Var);
            frozenUntil[best.Entering] = swap + (swap % Math.Max(1, free.Count / 3 + 1));
            free[best.Slot] = best.Entering;
            Visit(best.Ratio);
        }

        if (Tune.Trace > 0) Console.Error.WriteLine($"size {free.Count} swaps {swaps} lowest {lowest} visited {visited.Count} work {work:E1}");
        return [.. visited.Values.Where(set => set.Ratio <= (thorough ? 1.25 : 1 + 1e-6))];

        void Visit(double ratio)
        {
            lowest = Math.Min(lowest, ratio);
            visited[string.Join(' ', free.Order())] = ([.. free], ratio);
        }
    }

    private sealed record Move(int Slot, int Entering, double Ratio);
}

internal static class Tune
{
    public static double Get(string name, double d) => double.TryParse(Environment.GetEnvironmentVariable(name), out var v) ? v : d;
    public static readonly double Share = Get("SHARE", 1.5), Out = Get("OUT", 4), Var = Get("VAR", 11), Trace = Get("TRACE", 0);
}
