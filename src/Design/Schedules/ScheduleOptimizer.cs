namespace Acuity.Design;

/// <summary>The precisions of a schedule or of mixed rates: the cheapest that meet the bound, or the most accurate for a budget.</summary>
internal sealed class ScheduleOptimizer
{
    /// <summary>What a design names as its back end.</summary>
    public const string Name = "the schedules' own interior-point method";

    // Room for the rounding of whoever repeats the direct check.
    private const double Margin = 1e-10;

    private readonly ScheduleProblem problem;
    private readonly BackendCalls calls;

    public ScheduleOptimizer(ScheduleProblem problem, BackendCalls calls)
    {
        Require.That(calls.LmiForm == LmiForm.Reduced, "form", $"the paper's theorem is about one update, not a filter that runs on");
        this.problem = problem;
        this.calls = calls;
        calls.Similar = [];
    }

    /// <summary>What to add, so that the bound also holds after each of some losses.</summary>
    public Optimum Cheapest(IReadOnlyList<int> losses)
    {
        if (problem.Meets(problem.Installed, losses))
        {
            return new Optimum(Selection.Empty, 0);
        }

        var free = Array.FindAll(problem.Open(), problem.IsFree);
        if (free.Length == 0 || !problem.Meets(problem.WithAtCaps(free), losses))
        {
            return Solve(problem.Subproblem(problem.IsFree, losses, double.PositiveInfinity));
        }

        // The free readings are enough by themselves, so no more precision is asked of them than is needed.
        var bySignal = problem with { Costs = Lists.Of(problem.SensorCount, problem.Variance) };
        var unlimited = Lists.Of(problem.Layout.DeviceCount, _ => double.PositiveInfinity);
        var subproblem = new ScheduleSubproblem(bySignal, free, problem.Installed, losses, unlimited, double.PositiveInfinity);
        return Solve(subproblem) with { LowerBound = 0 };
    }

    /// <summary>The most accurate design for a budget. Where some of that buys nothing, the function finds a cheaper one.</summary>
    public SensorDesign MostAccurate(DesignProblem asked, Func<DesignProblem, SensorDesign> cheapest)
    {
        var budget = asked.Budget!.Value;
        var subproblem = problem.Subproblem(problem.IsFree, problem.AllLosses, budget);
        var canBuy = budget > 0 && subproblem.Count > 0;
        var goal = canBuy ? new ScheduleSolver(subproblem, calls.GapTolerance, calls).MostAccurate() : null;
        var precisions = WithinTheCaps(subproblem.Totals(goal?.Best ?? new double[subproblem.Count]));
        var scale = problem.Ratio(Selection.Of(precisions)) * (1 + Margin);
        Require.That(scale > 0, "budget", $"has nothing to buy: the targets are known exactly without spending");
        if (double.IsInfinity(scale))
        {
            return WithoutABound(asked, precisions, cheapest);
        }

        var cost = asked.CostOf(precisions);
        var design = new SensorDesign
        {
            Status = DesignStatus.Optimal,
            Precisions = precisions,
            Scale = scale,
            Ratio = DesignCheck.Ratio(asked.Scaled(scale), precisions),
            Cost = cost,
            LowerBound = Math.Min(cost, goal?.LeastCost ?? 0),
        };
        if (design.Gap > calls.GapTolerance && !calls.IsStopped)
        {
            design = Cheaper(design, asked, cheapest);
        }

        var shortfall = canBuy ? 1 - ((goal?.LeastRatio ?? 0) / design.Scale!.Value) : 0;
        design = design with { Iterations = design.Iterations + calls.Iterations, Form = calls.Form };
        return (shortfall <= calls.GapTolerance, design.Gap <= calls.GapTolerance) switch
        {
            (false, _) => Unproven(design, Invariant($"The budget may buy a scale that is lower by {shortfall:G2} of itself.")),
            (_, false) => Unproven(design, "No budget of this size buys more accuracy, but less money may buy as much."),
            _ => design,
        };
    }

    private SensorDesign Unproven(SensorDesign design, string reason) => design with
    {
        Status = DesignStatus.Feasible,
        Reason = Wording.Sentences(reason, calls.IsStopped ? "The work was stopped early." : null),
    };

    /// <summary>The cheapest design for a scale just above one that is reached, if that is proven.</summary>
    private SensorDesign Cheaper(SensorDesign reached, DesignProblem asked, Func<DesignProblem, SensorDesign> cheapest)
    {
        var scale = reached.Scale!.Value * (1 + (calls.GapTolerance / 2));
        var found = calls.Context.UnlessStopped(() => cheapest(asked.Scaled(scale) with { Budget = null }));
        return found is { MeetsBound: true } && found.Cost <= reached.Cost ? found with { Scale = scale } : reached;
    }

    private SensorDesign WithoutABound(DesignProblem asked, double[] unpaid, Func<DesignProblem, SensorDesign> cheapest)
    {
        if (double.IsInfinity(problem.BestRatio()))
        {
            return cheapest(asked with { Budget = null });
        }

        return asked.Budget == 0 && problem.SurelyMisses(Selection.Of(unpaid), double.PositiveInfinity)
            ? DesignCheck.NoDesign(asked, DesignStatus.Infeasible, "With nothing to spend, the filter's error never settles.")
            : DesignCheck.NoDesign(asked, DesignStatus.Failed, "No design was found within the budget under which the filter settles.");
    }

    private double[] WithinTheCaps(double[] totals) =>
        Lists.Of(totals.Length, sensor => Math.Min(totals[sensor], Math.Max(problem.Installed[sensor], problem.Caps[sensor])));

    private Optimum Solve(ScheduleSubproblem subproblem)
    {
        if (subproblem.Count == 0 || new ScheduleSolver(subproblem, calls.GapTolerance, calls).Cheapest() is not { } goal)
        {
            return new Optimum(null, 0);
        }

        var added = subproblem.Totals(goal.Best);
        Vectors.Add(-1, problem.Installed, added);
        return new Optimum(Selection.Of(added), goal.LeastCost);
    }
}
