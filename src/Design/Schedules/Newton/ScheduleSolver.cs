namespace Acuity.Design;

/// <summary>Starts the iterations on a schedule's subproblem. The calls, if there are any, are told of each run.</summary>
internal sealed class ScheduleSolver(ScheduleSubproblem problem, double tolerance, BackendCalls? calls)
{
    // The start lies this share of the way to the caps and the spending limits at most.
    private const double Inwards = 0.7;

    // It aims at this ratio or, where that is out of reach, at this multiple of the least that is not.
    private const double Comfortable = 0.8;
    private const double Slackness = 1.1;

    // The search for it is on the logarithm of the spend, to this resolution and this far either way.
    private const double Resolution = 0.5;
    private const double Farthest = 100;

    // A point that shows the energy to be enough is sought down to this ratio.
    private const double WellInside = 0.98;

    // The multipliers are large where the bound is near the best ratio. The first ones grow as this over that distance, up to a limit.
    private const double UsualDistance = 0.3;
    private const double MostWeight = 1000;

    // A run that stalls is repeated once, from multipliers that are so many times larger.
    private const double SecondWeight = 100;

    /// <summary>The cheapest precisions that meet the bound; null if none were found.</summary>
    public ScheduleGoal? Cheapest()
    {
        var highest = problem.EqualShares();
        var best = RatioAt(highest);
        if (best >= WellInside && problem.SpendingLimits.Length > 0 && MostAccurate(WellInside) is { } within && within.Ratio < best)
        {
            highest = within.Best;
            best = within.Ratio;
        }

        if (best > 1)
        {
            return null;
        }

        var start = Start();
        var inside = start.Ratio <= Comfortable ? start : SpendEqually(highest, (best + 1) / 2);
        var goal = new LeastCostGoal(problem, tolerance, inside.Precisions, inside.Ratio);
        Reach(goal, start.Precisions, Math.Clamp(UsualDistance / (1 - best), 1, MostWeight));
        return goal;
    }

    /// <summary>The most accurate precisions within the limits, or any below a ratio. Null if the error has no bound.</summary>
    public LeastRatioGoal? MostAccurate(double enough = 0)
    {
        var start = InwardShares();
        if (RatioAt(start) is not (> 0 and < double.PositiveInfinity))
        {
            return null;
        }

        var goal = new LeastRatioGoal(problem, tolerance, enough);
        Reach(goal, start, weight: 1);
        return goal.Best.Length > 0 ? goal : null;
    }

    private static double RatioAt(CaseState[] cases, double[] x) => cases.Max(state => state.Evaluate(x));

    private double RatioAt(double[] x) =>
        problem.Cases.Max(each => new CaseState(each, new KalmanPass(each.Scenario.System, usesRoots: true)).Evaluate(x));

    /// <summary>For many evaluations, each case in the faster form of the filter if that suits some typical precisions.</summary>
    private CaseState[] CasesAt(double[] typical) =>
        Array.ConvertAll(problem.Cases, each => new CaseState(each, KalmanPass.Suiting(each.Scenario.System, each.Precisions(typical))));

    private double[] InwardShares() => Array.ConvertAll(problem.EqualShares(), share => Inwards * share);

    /// <summary>Precisions well inside the linear limits. They may miss the bound.</summary>
    private Point Start()
    {
        var highest = InwardShares();
        var best = RatioAt(highest);
        if (Slackness * best <= Comfortable)
        {
            return SpendEqually(highest, Comfortable);
        }

        var unread = RatioAt(new double[problem.Count]);
        return unread > best ? SpendEqually(highest, Math.Min(Slackness * best, (best + unread) / 2)) : new Point(highest, best);
    }

    /// <summary>The least equal spend on each variable, up to some precisions, that reaches a ratio.</summary>
    private Point SpendEqually(double[] highest, double aim)
    {
        var typical = Lists.Indices(problem.Count).Min(i => problem.Costs[i] * problem.Typical[i]);
        double[] Path(double t) => Lists.Of(problem.Count, i => Math.Min(highest[i], typical * Math.Exp(t) / problem.Costs[i]));
        var cases = CasesAt(Path(0));
        Point PointAt(double t) => new(Path(t), RatioAt(cases, Path(t)));
        return RootSearch.Find(PointAt, point => Math.Log(point.Ratio / aim), Resolution, -Farthest, Farthest)
            ?? new Point(highest, RatioAt(highest));
    }

    private void Reach(ScheduleGoal goal, double[] start, double weight)
    {
        if (Follow(goal, start, weight) is SdpStatus.Stalled or SdpStatus.IterationLimit)
        {
            Follow(goal, start, SecondWeight * weight);
        }
    }

    private SdpStatus Follow(ScheduleGoal goal, double[] start, double weight)
    {
        void Report(SdpProgress now)
        {
            calls?.Progress?.Report(now);
            calls?.Reporter.ReportIfDue(() => goal.SeeksScale ? null : problem.CostOf(goal.Best), goal.LeastCost);
        }

        var iterate = new ScheduleIterate(problem, CasesAt(start), start, goal.SeeksScale, weight);
        var (status, iterations) = new ScheduleFollower(iterate, goal, calls?.Context ?? SolveContext.Current, Report).Run();
        calls?.RecordOwnSolve(status, iterations);
        return status;
    }

    private sealed record Point(double[] Precisions, double Ratio);
}
