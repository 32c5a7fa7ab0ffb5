namespace Acuity.Design;

/// <summary>One search for the least cost, from a user's problem to a checked design.</summary>
internal sealed class DesignRun(DesignProblem problem, BackendCalls calls)
{
    // The search's own evaluation may differ from the direct check by rounding, which one of these rises in precision covers.
    private static readonly double[] Rises = [0, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3, 1e-1];

    private readonly PosedProblem posed = Posterior.Pose(problem);
    private readonly double[] installed = Lists.Of(problem.Prior.SensorCount, problem.InstalledPrecision);

    private string? OwnSolver => ErrorModel.Of(problem).Terms.Solver;

    public SensorDesign Run()
    {
        var optimum = problem.Failures > 0 ? SolveAgainstLosses() : Solve([]);
        var design = Check(optimum) ?? Check(AtTheCaps(optimum)) ?? Refuse(optimum);
        return design with { Iterations = calls.Iterations, Form = calls.Form };
    }

    private Optimum Solve(List<int> losses) => ErrorModel.Of(problem).Cheapest(posed, installed, losses, calls);

    /// <summary>Only the loss of a sensor in use can matter, so losses become scenarios as the solutions show them to.</summary>
    private Optimum SolveAgainstLosses()
    {
        List<int> losses = [];
        while (true)
        {
            var optimum = Solve(losses);
            if (optimum.Precisions is null)
            {
                return optimum;
            }

            int[] harmful = [.. posed.Outcomes(Selection.Of(Totals(optimum.Precisions, 0)))
                .Where(outcome => outcome.Lost >= 0 && !losses.Contains(outcome.Lost))
                .Where(outcome => posed.EffectsOf(outcome.Left).Any(effects => effects.Ratio > 1))
                .Select(outcome => outcome.Lost)];
            if (harmful.Length == 0)
            {
                return optimum;
            }

            losses.AddRange(harmful);
        }
    }

    /// <summary>The last resort where the caps only just reach the bound: every sensor that has a cap goes to it.</summary>
    private Optimum AtTheCaps(Optimum optimum)
    {
        double Highest(int sensor) =>
            double.IsFinite(posed.Caps[sensor]) ? posed.Caps[sensor] : optimum.Precisions!.PrecisionOf(sensor);
        return optimum.Precisions is null ? optimum : optimum with { Precisions = Selection.Of(Lists.Of(posed.SensorCount, Highest)) };
    }

    private double[] Totals(Selection added, double rise)
    {
        double[] totals = [.. installed];
        foreach (var (k, sensor) in added.Sensors.Index())
        {
            totals[sensor] = Math.Min(totals[sensor] + (added.Precisions[k] * (1 + rise)), problem.MaxPrecision(sensor));
        }

        return totals;
    }

    /// <summary>The design, if the posterior evaluated directly at the very precisions to be reported meets the bound.</summary>
    private SensorDesign? Check(Optimum optimum)
    {
        foreach (var rise in optimum.Precisions is null ? [] : Rises)
        {
            var precisions = Totals(optimum.Precisions!, rise);
            var read = Selection.Of(precisions);
            var cost = problem.CostOf(precisions);
            var ratio = double.IsFinite(cost) ? DesignCheck.Ratio(problem, precisions, posed) : double.NaN;
            if (posed.SurelyMeets(read, ratio) && ScheduleRules.Broken(problem, precisions) is null)
            {
                var design = new SensorDesign { Status = DesignStatus.Optimal, Precisions = precisions, Ratio = ratio, Cost = cost };
                return Grade(design with { LowerBound = Math.Min(cost, optimum.LowerBound) });
            }
        }

        return null;
    }

    private SensorDesign Grade(SensorDesign design)
    {
        if (design.Gap <= calls.GapTolerance)
        {
            return design;
        }

        var cause = calls switch
        {
            { IsStopped: true } => "the work was stopped early",
            { Latest.Certificates.Length: 0 } => "the back end gave no dual to prove more",
            _ => $"{OwnSolver ?? "the back end"} ended as {calls.LastStatus}",
        };
        var reason = Invariant($"The bound is met, but the cost may exceed the least by {design.Gap:G2} of itself ({cause}).");
        return design with { Status = DesignStatus.Feasible, Reason = reason };
    }

    private SensorDesign Refuse(Optimum optimum)
    {
        var ratio = posed.Ratio(Selection.Of(installed));
        var unaided = new SensorDesign { Status = DesignStatus.Failed, Precisions = installed, Ratio = ratio };
        if (posed.Obstacle() is { } why)
        {
            return unaided with { Status = DesignStatus.Infeasible, Infeasibility = why, Reason = Feasibility.Explain(why, problem) };
        }

        var best = posed.BestRatio();
        var reach = best < 1 ? "The bound is within reach" : "Rounding leaves it open whether the bound is within reach";
        var figure = double.IsFinite(best) ? Invariant($"best ratio {best:G9}") : "the filter was not seen to settle";
        var remedy = OwnSolver is null ? "another back end, or a looser bound" : "other sensors, or a looser bound";
        return unaided with
        {
            LowerBound = optimum.Precisions is null ? 0 : optimum.LowerBound,
            Reason = $"{reach} ({figure}), but no design passed the direct check. Try {remedy}.",
        };
    }
}
