namespace Acuity.Pruning;

/// <summary>
/// Goes forward in time with many schedules at once. Within a step each grows by one reading at a time, and rank-one updates judge all of
/// those. A schedule competes only with others of about its cost, by the sum of its squared forecast variances.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="width">The number of schedules that are kept in each of the two lowest classes of cost.</param>
/// <param name="context">Once it is stopped, the search gives up.</param>
internal sealed class BeamSearch(OnOffProblem problem, int width, SolveContext context)
{
    // Dearer classes matter before an outage or a dear time. There are so many, each with this many times fewer places than the last.
    private const int Classes = 12;
    private const int Thinning = 4;

    // A class is as wide as the lowest price, or as this share of the median where that is more.
    private const double ShareOfTheMedian = 1.0 / 3;

    // A level above 1 at the step itself raises the score by so many times its excess.
    private const double Urgency = 10;

    // Scores this near are of one schedule, with its readings in another order. Costs this near to a class's edge are beyond it.
    private const double SameScore = 1e-11;
    private const double SameCost = 1e-6;

    // So many schedules are worth a share of the work on another thread.
    private const int Batch = 16;

    private readonly double classWidth = ClassWidth(problem);

    /// <summary>The cheapest readings found that meet a multiple of the bound; null if none.</summary>
    public bool[]? Run(Dense[] start, double scale)
    {
        PartialSchedule[] beam = [PartialSchedule.Start(problem, start)];
        for (var step = 0; step < problem.Schedule.Steps; step++)
        {
            var view = new Lookahead(problem, step, scale);
            var met = Grow(InParallel(beam, schedule => schedule.Forecast(view)), view);
            if (met.Count == 0 || context.IsStopped)
            {
                return null;
            }

            var candidates = met.Select((each, index) => new Candidate(index, 0, CostOf(each), Score(each.Levels, view))).ToList();
            var cheapest = candidates.MinBy(each => (each.Cost, each.Score));
            beam = [.. Survivors(candidates, cheapest.Cost).Append(cheapest).Distinct().Select(each => met[each.Parent])];
        }

        return beam.MinBy(CostOf)!.Switches();
    }

    private static double ClassWidth(OnOffProblem problem)
    {
        double[] paid = [.. problem.Prices.Where((price, each) => price > 0 && problem.Rises[each] > 0).Order().DefaultIfEmpty(1)];
        return Math.Max(paid[0], ShareOfTheMedian * paid[paid.Length / 2]);
    }

    private static TResult[] InParallel<T, TResult>(T[] items, Func<T, TResult> map)
    {
        var results = new TResult[items.Length];
        Workers.For((items.Length + Batch - 1) / Batch, parallel: true, 0, (_, batch) =>
        {
            for (var index = batch * Batch; index < Math.Min(items.Length, (batch + 1) * Batch); index++)
            {
                results[index] = map(items[index]);
            }
        });
        return results;
    }

    private double CostOf(PartialSchedule schedule) => problem.HasPrices ? schedule.Cost : 0;

    private double Score(ReadOnlySpan<double> levels, Lookahead view)
    {
        var excess = view.Step + 1 < problem.Schedule.From ? 0 : RankOne.SumAbove(1, levels[..view.LevelsNow]);
        return Vectors.SquaredNorm(levels[view.LevelsNow..]) * (1 + (Urgency * excess));
    }

    /// <summary>The schedules that meet the bound at a step, with any number of further readings there.</summary>
    private List<PartialSchedule> Grow(PartialSchedule[] growing, Lookahead view)
    {
        List<PartialSchedule> met = [];
        while (growing.Length > 0 && !context.IsStopped)
        {
            var parents = growing;
            met.AddRange(parents.Where(schedule => schedule.Meets(view)));
            List<Candidate> candidates = [];
            Array.ForEach(InParallel(Lists.Indices(parents.Length), index => Additions(parents[index], index, view)), candidates.AddRange);
            var least = met.Count > 0 ? met.Min(CostOf) : candidates.Select(each => each.Cost).DefaultIfEmpty().Min();
            growing = InParallel([.. Survivors(candidates, least)], each => parents[each.Parent].With(each.Device, view));
        }

        return met;
    }

    [MethodImpl(AggressiveOptimization)]
    private List<Candidate> Additions(PartialSchedule schedule, int index, Lookahead view)
    {
        var allowed = schedule.Allowed(view.Step, problem.Budget);
        if (!allowed.Contains(true))
        {
            return [];
        }

        List<Candidate> additions = new(allowed.Length);
        using var after = new Scratch(view.LevelCount, problem.Devices);
        schedule.WriteLevelsAfterEach(view, allowed, after.Matrix);
        for (var device = 0; device < allowed.Length; device++)
        {
            if (allowed[device])
            {
                var cost = problem.HasPrices ? schedule.Cost + problem.Prices[(view.Step * problem.Devices) + device] : 0;
                additions.Add(new Candidate(index, device, cost, Score(after.Matrix.Column(device), view)));
            }
        }

        return additions;
    }

    /// <summary>The best of each class of cost above the least, without twins.</summary>
    [MethodImpl(AggressiveOptimization)]
    private List<Candidate> Survivors(List<Candidate> candidates, double least)
    {
        SortedDictionary<int, List<(Candidate, double)>> classes = [];
        foreach (var candidate in candidates)
        {
            var above = (int)Math.Floor(((candidate.Cost - least) / classWidth) + SameCost);
            if (above < Classes && double.IsFinite(candidate.Score))
            {
                if (!classes.TryGetValue(above, out var members))
                {
                    members = [];
                    classes[above] = members;
                }

                members.Add((candidate, candidate.Score));
            }
        }

        List<Candidate> survivors = [];
        foreach (var (above, members) in classes)
        {
            var places = Math.Ceiling(width / Math.Pow(Thinning, Math.Max(0, above - 1)));
            var best = new PriorityQueue<Candidate, double>(members);
            var last = double.NegativeInfinity;
            while (places > 0 && best.TryDequeue(out var candidate, out var score))
            {
                if (score - last > SameScore * score)
                {
                    survivors.Add(candidate);
                    places--;
                }

                last = score;
            }
        }

        return survivors;
    }

    /// <summary>A schedule, by its place in a list, with one more device.</summary>
    private readonly record struct Candidate(int Parent, int Device, double Cost, double Score);
}
