namespace Acuity.Pruning;

/// <summary>
/// A local search with weighted limits, which alone knows that a cycle closes. A move switches on the best reading for a step that misses
/// the aim. It then switches off the least missed ones, until the rules hold and the cost is below the best. A missed limit gains weight.
/// </summary>
internal sealed class LocalSearch(OnOffProblem problem, bool[] start, Random random)
{
    // A step is mended with one of each device's last so many chances.
    private const int Reach = 6;

    // The search begins to mind a limit this near to the aim.
    private const double Softness = 0.02;

    // A switch is not changed back for up to so many moves.
    private const int LongestTabu = 3;

    // Penalties within this share of the aim are told apart by chance. A free reading counts as this share of the dearest.
    private const double Tie = 1e-12;

    private readonly bool[] on = [.. start];
    private readonly SwitchEffects[] cases = Array.ConvertAll(problem.Cases, of => new SwitchEffects(problem, of, start));
    private readonly int[] tabuUntil = new int[start.Length];
    private readonly double leastPrice = Tie * Math.Max(problem.Prices.Max(), Tie);
    private double[][][] weights = [];
    private int move;

    /// <summary>Makes so many moves, and offers the record each schedule that may beat it.</summary>
    public void Run(ReadingRecord record, int moves, SolveContext context)
    {
        if (!TryUpdate(0))
        {
            return;
        }

        weights = Array.ConvertAll(cases, of => Lists.Of(problem.Schedule.Steps, step => Array.ConvertAll(of.LevelsAt(step), _ => 1.0)));
        for (move = 0; move < moves && !context.IsStopped && !record.IsUnbeatable; move++)
        {
            if (Missed(record.Aim).Count == 0 && problem.Violators(on, problem.Budget).Length == 0)
            {
                record.Consider(on);
            }

            Mend(record.Aim);
            while (problem.Violators(on, record.MostCost) is { Length: > 0 } violators)
            {
                if (context.IsStopped || !TrySwitchTheBest(violators, record.Aim))
                {
                    return;
                }
            }
        }
    }

    private bool TryUpdate(int changed) => cases.All(of => of.TryUpdate(on, changed));

    private List<(int Case, int Step, int Limit)> Missed(double aim)
    {
        List<(int, int, int)> missed = [];
        foreach (var (index, of) in cases.Index())
        {
            foreach (var step in problem.Schedule.BoundedSteps.Where(step => RankOne.SumAbove(aim, of.LevelsAt(step)) > 0))
            {
                var levels = of.LevelsAt(step);
                missed.AddRange(Lists.Where(levels.Length, limit => levels[limit] > aim).Select(limit => (index, step, limit)));
            }
        }

        return missed;
    }

    private void Mend(double aim)
    {
        var missed = Missed(aim);
        missed.ForEach(each => weights[each.Case][each.Step][each.Limit]++);
        if (missed.Count > 0 && ChancesBefore(missed[random.Next(missed.Count)].Step) is { Length: > 0 } offers)
        {
            TrySwitchTheBest(offers, aim);
        }
    }

    /// <summary>Those of each device's last chances up to a step that are off.</summary>
    private int[] ChancesBefore(int step)
    {
        var steps = problem.Schedule.Steps;
        var earlier = Enumerable.Range(0, problem.Schedule.IsPeriodic ? steps : step + 1).Select(back => (step - back + steps) % steps);
        IEnumerable<int> Chances(int device) =>
            earlier.Select(each => (each * problem.Devices) + device).Where(each => problem.Rises[each] > 0).Take(Reach);
        return [.. Enumerable.Range(0, problem.Devices).SelectMany(Chances).Where(each => !on[each]).Order()];
    }

    /// <summary>Changes the switch that adds the least penalty for its price. False if each leaves the error unbounded.</summary>
    private bool TrySwitchTheBest(int[] switches, double aim)
    {
        var free = Array.FindAll(switches, each => tabuUntil[each] <= move) is { Length: > 0 } some ? some : switches;
        var penalties = new double[free.Length];
        foreach (var (index, of) in cases.Index())
        {
            of.AddPenalties(on, free, weights[index], (1 - Softness) * aim, penalties);
        }

        double Price(int each) => problem.HasPrices ? Math.Max(leastPrice, problem.Prices[each]) : 1;
        var scores = Lists.Of(free.Length, k => (penalties[k] + (Tie * aim * random.NextDouble())) / Price(free[k]));
        var bestFirst = Lists.Indices(free.Length).OrderBy(k => double.IsNaN(scores[k]) ? double.MaxValue : scores[k]);
        foreach (var each in bestFirst.Select(k => free[k]))
        {
            on[each] = !on[each];
            if (TryUpdate(each / problem.Devices))
            {
                tabuUntil[each] = move + 1 + random.Next(LongestTabu);
                return true;
            }

            on[each] = !on[each];
            TryUpdate(each / problem.Devices);
        }

        return false;
    }
}
