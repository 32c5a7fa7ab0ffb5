namespace Acuity.Design;

/// <summary>The cheapest precisions under a local analysis.</summary>
internal sealed class LocalOptimizer
{
    /// <summary>What a design names as its back end.</summary>
    public const string Name = "the sparse interior-point method";

    // A free sensor without a cap gets this signal-to-noise ratio, times the largest factor by which the bound lowers a variance.
    private const double NearlyPerfect = 1e12;

    // The start is raised from this signal-to-noise ratio. It aims so far inside each limit and each cap, where there is that much room.
    private const double Faint = 0.01;
    private const double StartingMargin = 0.3;

    // A design aims this far inside each limit, which is room for the rounding of the direct check and of the filter itself.
    private const double Margin = 2e-12;

    // The last raise takes only the sensors that give at least this share of what the best one gives for its cost.
    private const double LeastValue = 0.1;

    // The repairs that are tried in turn. A sensor is idle if its share of the mean spending is below a factor times the share of its cost
    // that it is not worth. Near the best ratio even the margin is dear, so the later ones leave none but for rounding.
    private static readonly (double IdleFactor, double Margin)[] Repairs = [(1, Margin), (1e-3, Ratios.Rounding), (0, Ratios.Rounding)];

    private readonly LocalProblem problem;
    private readonly double[] installed;
    private readonly BackendCalls calls;

    public LocalOptimizer(LocalProblem problem, double[] installed, BackendCalls calls)
    {
        Require.That(calls.LmiForm == LmiForm.Reduced, "form", $"the paper's theorem is about one global update, not a local analysis");
        this.problem = problem;
        this.installed = installed;
        this.calls = calls;
        calls.Similar = [];
    }

    /// <summary>What to add to the installed sensors.</summary>
    public Optimum Cheapest()
    {
        if (Meets(installed))
        {
            return new Optimum(Selection.Empty, 0);
        }

        var open = problem.Improvable(installed);
        var free = Array.FindAll(open, sensor => problem.Costs[sensor] == 0);
        if (free.Length == 0)
        {
            return Solve(problem, installed, installed, open);
        }

        var variances = problem.Variances();
        var perfect = NearlyPerfect * problem.Scenarios.Max(scenario => scenario.RatioOf(scenario.Unread));
        var withFree = Raised(free, sensor => Math.Max(installed[sensor], perfect / variances[sensor]));
        if (!Meets(withFree))
        {
            return Solve(problem, withFree, Raised(free, _ => double.PositiveInfinity), [.. open.Except(free)]);
        }

        // The free sensors are enough by themselves, so no more precision is asked of them than is needed.
        return Solve(problem with { Costs = variances }, installed, installed, free) with { LowerBound = 0 };
    }

    /// <summary>
    /// A point inside all limits and caps, given the limits' values at the caps. From outside them, the first steps would be very short.
    /// An h is concave and not negative, so it keeps at least the share of its value that the precisions keep.
    /// </summary>
    private static LocalIterate Start(LocalProgram program)
    {
        var limits = program.Limits;
        var margins = Array.ConvertAll(limits.Values, best => Math.Clamp((1 - (1 / best)) / 3, Margin, StartingMargin));
        var highest = Array.ConvertAll(program.Room, room => room * (1 - StartingMargin));
        for (var limit = 0; limit < limits.Count; limit++)
        {
            foreach (var variable in limits.Pattern[limit])
            {
                highest[variable] = Math.Max(highest[variable], program.Room[variable] * (1 - margins[limit]));
            }
        }

        double[] start = [.. program.Faint(Faint).Zip(program.Room, (faint, room) => Math.Min(faint, room / 2))];
        new LocalRepair(program, highest, leastValue: 0).TryRaise(start, limit => margins[limit]);
        return new LocalIterate(program, start, margins);
    }

    private bool Meets(double[] precisions) => problem.Ratio(Selection.Of(precisions)) <= 1;

    /// <summary>What is installed, with some sensors at their caps or, without one, at another precision.</summary>
    private double[] Raised(int[] sensors, Func<int, double> withoutACap)
    {
        double[] precisions = [.. installed];
        foreach (var sensor in sensors)
        {
            precisions[sensor] = double.IsFinite(problem.Caps[sensor]) ? problem.Caps[sensor] : withoutACap(sensor);
        }

        return precisions;
    }

    /// <param name="priced">The problem, with the costs to minimise.</param>
    /// <param name="given">The precisions that are there at no cost.</param>
    /// <param name="mostGiven">The most that any design could have at no cost.</param>
    /// <param name="open">The sensors that may get more.</param>
    private Optimum Solve(LocalProblem priced, double[] given, double[] mostGiven, int[] open)
    {
        var program = new LocalProgram(priced, given, open);
        program.Limits.Evaluate(program.Room);
        if (program.Costs.Length == 0 || program.Limits.Values.Any(value => value < 1 - Ratios.Rounding))
        {
            return new Optimum(null, 0);
        }

        var iterate = Start(program);
        var follower = new LocalFollower(program, iterate, calls);
        var (status, iterations) = follower.Run();
        calls.RecordOwnSolve(status, iterations);

        // Once the work is stopped, there may be no time for a repair.
        var added = calls.IsStopped ? follower.Feasible : null;
        added ??= Repaired(program, iterate, follower.LowerBound) ?? follower.Feasible ?? [.. iterate.Added];
        var totals = program.Limits.Variances.Totals(added);
        Vectors.Add(-1, installed, totals);
        if (mostGiven.All(double.IsFinite))
        {
            return new Optimum(Selection.Of(totals), follower.LowerBound);
        }

        // The lower bound must also hold for a design whose free sensors are better still.
        program.Limits.Variances.Given = mostGiven;
        program.Limits.Evaluate(iterate.Added);
        return new Optimum(Selection.Of(totals), program.LowerBound(iterate.Added, iterate.LimitMultipliers));
    }

    /// <summary>Sets idle sensors to 0, and raises others to make up for them. It takes fewer as idle if that costs too much.</summary>
    private double[]? Repaired(LocalProgram program, LocalIterate iterate, double lowerBound)
    {
        double[] found = [.. iterate.Added];
        double[] reducedCosts = [.. iterate.ReducedCosts];
        var costs = program.Costs;
        var meanSpending = program.CostOf(found) / found.Length;
        double[]? best = null;
        foreach (var (factor, margin) in Repairs)
        {
            bool IsIdle(int variable) =>
                costs[variable] * found[variable] / meanSpending < factor * reducedCosts[variable] / costs[variable];
            var added = Lists.Of(found.Length, variable => IsIdle(variable) ? 0 : found[variable]);
            var isMet = new LocalRepair(program, program.Room, LeastValue).TryRaise(added, _ => margin);
            if (isMet && (best is null || program.CostOf(added) < program.CostOf(best)))
            {
                best = added;
            }

            if (best is not null && (calls.IsStopped || program.CostOf(best) * (1 - calls.GapTolerance) <= lowerBound))
            {
                break;
            }
        }

        return best;
    }
}
