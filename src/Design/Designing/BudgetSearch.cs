namespace Acuity.Design;

/// <summary>The best accuracy for a budget: the multiple of the bound at which the least cost is that budget.</summary>
/// <param name="problem">The problem, with its budget.</param>
/// <param name="design">Finds the least cost for a problem without one.</param>
/// <param name="tolerance">The share of the cost by which an optimal design may exceed its lower bound.</param>
/// <param name="context">Once it is stopped, the search ends at the first design within the budget.</param>
internal sealed class BudgetSearch(DesignProblem problem, Func<DesignProblem, SensorDesign> design, double tolerance, SolveContext context)
{
    // The scale comes no nearer to the best ratio than e⁻¹⁶ of that ratio, since a nearer one gives no sound design. Where the best
    // ratio is about 0, the scale goes down to e⁻⁶⁰ of the worst.
    private const double NearestToTheBest = 16;
    private const double Farthest = 60;

    // Room for the rounding of whoever repeats the direct check.
    private const double Margin = 1e-10;

    // The path ends at this multiple of a scale that the budget is known to buy.
    private const double Beyond = 2;

    private readonly double budget = problem.Budget!.Value;
    private int iterations;

    // The most accurate design so far that is within the budget.
    private SensorDesign? affordable;

    /// <summary>The share of the budget that the search may leave unspent.</summary>
    private double Window => tolerance / 4;

    public SensorDesign Run()
    {
        try
        {
            var found = Search();
            return found.MeetsBound && context.IsStopped ? StoppedEarly(found) : SpendTheRest(found);
        }
        catch (OperationCanceledException) when (context.IsStopped && affordable is not null)
        {
            return StoppedEarly(affordable with { Iterations = iterations });
        }
    }

    private static SensorDesign StoppedEarly(SensorDesign found) =>
        found with { Status = DesignStatus.Feasible, Reason = "The search was stopped early, so the budget may buy more accuracy." };

    private SensorDesign Search()
    {
        var count = problem.Prior.SensorCount;
        var unpaid = Lists.Of(
            count, sensor => problem.Cost(sensor) == 0 ? problem.MaxPrecision(sensor) : problem.InstalledPrecision(sensor));
        var worst = Posterior.Ratio(problem, unpaid);
        var best = Posterior.BestRatio(problem);
        if (double.IsInfinity(worst))
        {
            // Without spending, the filter has no steady state, so the path has no end. It then ends near what equal spending buys.
            worst = Beyond * Posterior.Ratio(problem, SpentEqually(unpaid));
        }

        if (double.IsInfinity(worst))
        {
            return WithoutASteadyState(best, unpaid);
        }

        Require.That(worst > 0, "budget", $"has nothing to buy: the targets are known exactly without spending");

        // The cost rises like 1/(scale − best) at one end and falls to 0 at the other, so its logarithm is nearly linear on this path.
        double Scale(double t) => best + ((worst - best) / (1 + Math.Exp(-t / 2)));
        var nearest = best > 0 ? Math.Min(Farthest, NearestToTheBest + Math.Log((worst - best) / best)) : Farthest;
        var start = Math.Clamp(Start(unpaid, best, worst), -Math.Max(0, nearest), Farthest);
        var found = budget > 0 && nearest > 0
            ? RootSearch.Find(t => At(Scale(start + t)), Excess, Window, (-2 * nearest) - start, (2 * Farthest) - start)
            : null;
        found ??= At(unpaid.All(double.IsFinite) ? worst : worst * (1 + tolerance));
        found = found with { Iterations = iterations };
        return found.Cost > budget
            ? found with { Status = DesignStatus.Failed, Reason = "No checked design was found within the budget." }
            : found;
    }

    /// <summary>
    /// The point of the path to try first. Halfway to the best, a field needs a sensor at most of its places, which is slow to design. So
    /// it starts from what equal spending buys.
    /// </summary>
    private double Start(double[] unpaid, double best, double worst)
    {
        var bought = problem.Prior.Hints.SuitsColumns ? Posterior.Ratio(problem, SpentEqually(unpaid)) : worst;
        return bought > best && bought < worst ? 2 * Math.Log((bought - best) / (worst - bought)) : 0;
    }

    private double[] SpentEqually(double[] unpaid)
    {
        double Raised(int sensor) => unpaid[sensor] + (problem.Cost(sensor) > 0 ? budget / unpaid.Length / problem.Cost(sensor) : 0);
        return Lists.Of(unpaid.Length, sensor => Math.Min(problem.MaxPrecision(sensor), Raised(sensor)));
    }

    private SensorDesign WithoutASteadyState(double best, double[] unpaid)
    {
        if (double.IsInfinity(best))
        {
            return design(problem with { Budget = null });
        }

        return budget == 0 && Posterior.Pose(problem).SurelyMisses(Selection.Of(unpaid), double.PositiveInfinity)
            ? DesignCheck.NoDesign(problem, DesignStatus.Infeasible, "With nothing to spend, the filter's error never settles.")
            : DesignCheck.NoDesign(problem, DesignStatus.Failed, "No design was found within the budget under which the filter settles.");
    }

    /// <summary>The search ends a little short of the budget. The rest goes on all sensors alike, if the design stays proven.</summary>
    private SensorDesign SpendTheRest(SensorDesign found)
    {
        const double Rounding = 1e-12;
        if (!found.MeetsBound || found.Cost == 0)
        {
            return found;
        }

        var factor = budget / found.Cost * (1 - Rounding);
        double Raised(double precision, int sensor)
        {
            var installed = problem.InstalledPrecision(sensor);
            var raised = installed + (factor * (precision - installed));
            return problem.Cost(sensor) == 0 ? precision : Math.Min(problem.MaxPrecision(sensor), raised);
        }

        double[] precisions = [.. found.Precisions.Select(Raised)];
        var scale = Posterior.Ratio(problem, precisions) * (1 + Margin);
        var ratio = scale > 0 ? DesignCheck.Ratio(problem.Scaled(scale), precisions) : double.NaN;
        var spent = found with { Precisions = precisions, Cost = problem.CostOf(precisions), Scale = scale, Ratio = ratio };
        return ratio <= 1 && scale < found.Scale && spent.Cost <= budget && spent.Gap <= tolerance ? spent : found;
    }

    private SensorDesign At(double scale)
    {
        var found = design(problem.Scaled(scale) with { Budget = null }) with { Scale = scale };
        iterations += found.Iterations;
        if (found.MeetsBound && found.Cost <= budget && !(affordable?.Scale < scale))
        {
            affordable = found;
        }

        return found;
    }

    /// <summary>0 within the tolerance below the budget, since the costs themselves are no more exact than that.</summary>
    private double Excess(SensorDesign found)
    {
        var excess = found.MeetsBound ? Math.Log(found.Cost / budget) : double.PositiveInfinity;
        return excess <= 0 && (excess >= -Window || context.IsStopped) ? 0 : excess + (Window / 2);
    }
}
