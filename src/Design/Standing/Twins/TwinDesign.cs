namespace Acuity.Design;

/// <summary>
/// Precisions for a standing network on a model that is not linear: tuned for their shape, and then sized by the true error. Its ratio
/// is that of the runs which chose it, so it has yet to be checked on others. A warm start gives the shape, and is only sized.
/// </summary>
internal sealed class TwinDesign(DesignProblem problem, TwinRunModel model, SolveContext context)
{

    // The size is sought on its logarithm: to this resolution by the error, to that by a budget, and this far either way.
    private const double Resolution = 0.04;
    private const double BudgetResolution = 1e-9;
    private const double Farthest = 12;
    private const double FarthestForABudget = 200;

    // The error of a filter that has lost track says nothing of how much is missing, so it counts as no more than this ratio.
    private const double LostRatio = 2;

    private readonly TwinTuning tuning = new(problem, model);
    private readonly double[] nothing = new double[problem.Prior.SensorCount];

    public SensorDesign Run()
    {
        var added = problem.Budget is { } budget ? MostAccurate(budget) : Cheapest();
        if (added is null)
        {
            const string Unproven = "That does not prove that none exist: the filter may be at fault.";
            var advice = Wording.Sentences(TwinRun.FirstBreakdown(model.Filtered), Overconfidence.Advice(model.Filtered.Filter));
            var reason = context.IsStopped
                ? "The work was stopped before any precisions met the bound on twin runs."
                : $"No precisions within the caps were found that meet the bound on twin runs. {Unproven} {advice}";
            return DesignCheck.NoDesign(problem, DesignStatus.Failed, reason) with { Backend = HeldDesigner.TwinRuns };
        }

        var precisions = tuning.Totals(added);
        var cost = problem.CostOf(precisions);
        var isLeast = cost == 0 && problem.Budget is null;
        var doubt = context.IsStopped
            ? "The tuning was stopped early, so a much better design may exist."
            : "Twin runs prove nothing of other designs, so a better one may exist.";
        return new SensorDesign
        {
            Status = isLeast ? DesignStatus.Optimal : DesignStatus.Feasible,
            Precisions = precisions,
            Ratio = RatioWith(added),
            Cost = cost,
            Backend = HeldDesigner.TwinRuns,
            Reason = isLeast ? null : doubt,
        };
    }

    private double RatioWith(double[] added) => Posterior.Ratio(problem, tuning.Totals(added));

    private double[]? Cheapest()
    {
        if (RatioWith(nothing) <= 1)
        {
            return nothing;
        }

        var start = problem.WarmStart is { } earlier ? tuning.Added(earlier) : null;
        var shape = start?.Sum() > 0 ? start : tuning.Run(tuning.Times, context);

        // Where the devices in use reach their caps and still miss the bound, the idle ones must help.
        return Sized(shape) ?? (shape.Contains(0) ? Sized([.. shape.Select(each => each > 0 ? each : shape.Average())]) : null);
    }

    private double[]? Sized(double[] shape)
    {
        double Excess(double[] added)
        {
            var excess = Math.Log(Math.Min(LostRatio, RatioWith(added)));
            return excess <= 0 && context.IsStopped ? 0 : excess;
        }

        return RootSearch.Find(t => tuning.Times(shape, Math.Exp(t)), Excess, Resolution, -Farthest, Farthest);
    }

    private double[] MostAccurate(double budget)
    {
        // The path runs downwards, since the search is for the first point that passes.
        double[] WithinTheBudget(double[] shape, double ratio) => RootSearch.Find(
            t => tuning.Times(shape, Math.Exp(-t)),
            added => Math.Log(problem.CostOf(tuning.Totals(added)) / budget),
            BudgetResolution,
            -FarthestForABudget,
            FarthestForABudget) ?? nothing;
        return WithinTheBudget(tuning.Run(WithinTheBudget, context), 1);
    }
}
