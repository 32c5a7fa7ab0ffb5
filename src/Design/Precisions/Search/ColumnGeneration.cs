namespace Acuity.Design;

/// <summary>The cheapest precisions found, not yet checked, or null for none; and a proven lower bound on the cost.</summary>
internal sealed record Optimum(Selection? Precisions, double LowerBound);

/// <summary>Solves on the working sets, prices the other sensors by the dual, and adds the best, until the gap closes.</summary>
internal sealed class ColumnGeneration(
    WhitenedProblem problem, WorkingSets sets, BackendCalls calls, double tolerance, ProgressReporter? reporter)
{
    private const int MaxRounds = 200;

    // While the working sets lack much, a solve to this rough accuracy prices the sensors as well as an exact one.
    private const double Rough = 1e-2;

    // A solve is this many times as accurate as the design must be, and as many times more after each of a few that prove nothing.
    private const double Sharpening = 10;
    private const int MaxSharpenings = 3;

    // A warm start is taken to be no nearer to the next solution than this share of the cost.
    private const double NearestStart = 1e-3;

    // From the solution of a similar problem, as in a sweep, it is taken to be this far.
    private const double SimilarStart = 0.1;

    private readonly Incumbent incumbent = new(problem, tolerance);
    private readonly double finest = Math.Min(calls.Tolerance, tolerance / Sharpening);

    // The state of the loop.
    private double accuracy;
    private double shortfall = SimilarStart;
    private int sharpenings;

    public Optimum Run()
    {
        accuracy = calls.Latest is not { Certificates.Length: > 0 } && sets.IsSample ? Math.Max(finest, Rough) : finest;
        for (var round = 1; ; round++)
        {
            var subproblem = sets.Restrict();
            var solution = Solve(subproblem, accuracy);
            var mayGoOn = solution is not null && calls.EndedNear && !calls.IsStopped && round < MaxRounds;
            if (mayGoOn && AddColumns(subproblem, solution!))
            {
                Report(subproblem, solution!);
                continue;
            }

            Finish(subproblem, solution);
            if (!mayGoOn || !TightenAccuracy())
            {
                return incumbent.Result();
            }
        }
    }

    /// <summary>Asks the back end, and prices every sensor by its dual.</summary>
    private PricedProposal? Solve(Subproblem subproblem, double wanted)
    {
        if (calls.Solve(subproblem, wanted, Math.Clamp(shortfall, NearestStart, 1)) is not { } proposal)
        {
            return null;
        }

        var priced = new PricedProposal(problem, proposal);
        incumbent.RaiseLowerBound(priced, subproblem.Sensors);
        return priced;
    }

    /// <summary>Adds the sensors and limits that are missing. False when none are, and the solve was accurate.</summary>
    private bool AddColumns(Subproblem subproblem, PricedProposal solution)
    {
        var excess = sets.WidenTargets(solution.Proposal, solution.Posterior);
        var gap = 1 - (incumbent.LowerBound / problem.CostOf(solution.Proposal.Precisions));
        var lacksSensors = solution.Cut is { } cut
            ? gap > tolerance / 2 && sets.WidenSensors(subproblem, solution.Proposal, cut, tolerance / 4, gap)
            : sets.TakeAllSensors();
        var missed = Math.Max(excess, lacksSensors ? gap : 0);
        if (missed <= 0 && accuracy <= finest)
        {
            return false;
        }

        shortfall = Math.Max(missed, accuracy);
        var wanted = missed < Rough ? finest : Math.Max(finest, Rough * Math.Min(1, missed));

        // A back end that starts warm gains from keeping its accuracy. One that is far off again, in the direct form, does not.
        accuracy = calls.IsDirect(problem) && missed > SimilarStart ? wanted : Math.Min(accuracy, wanted);
        return true;
    }

    private void Report(Subproblem subproblem, PricedProposal solution)
    {
        double? RoughCost()
        {
            var rough = new Repair(subproblem, Rough, solution.Cut).Apply(solution.Proposal.On(subproblem), double.MaxValue);
            return rough is null ? null : subproblem.CostOf(rough);
        }

        reporter?.ReportIfDue(RoughCost, incumbent.LowerBound);
    }

    /// <summary>Turns the solution into precisions that meet the bound. Without one, equal spending has to do.</summary>
    private void Finish(Subproblem subproblem, PricedProposal? solution)
    {
        var repair = new Repair(subproblem, tolerance, solution?.Cut);
        var precisions = solution?.Proposal.On(subproblem) ?? subproblem.Inside.Precisions;
        var repaired = repair.Apply(precisions, incumbent.LowerBound);
        if (repaired is null)
        {
            // The working set was cut short before it could serve every target.
            subproblem = sets.Cover();
            repaired = new Repair(subproblem, tolerance, null).Apply(solution?.Proposal.On(subproblem) ?? subproblem.Inside.Precisions, 0);
        }

        incumbent.Offer(subproblem, repaired);
        var needed = repair.Needed(precisions);
        if (incumbent.IsProven && !calls.IsStopped && needed.Length > 0 && repaired?.Count(precision => precision > 0) > needed.Length)
        {
            Polish(subproblem.On(needed, !calls.IsDirect(problem)));
        }
    }

    /// <summary>Many all but idle sensors can together be worth more than the tolerance. They go by one more solve, without them.</summary>
    private void Polish(Subproblem narrow)
    {
        if (narrow.BestRatio() < 1 && Solve(narrow, finest) is { } solution)
        {
            incumbent.PreferIfProven(
                narrow, new Repair(narrow, tolerance, solution.Cut).Apply(solution.Proposal.On(narrow), incumbent.LowerBound));
        }
    }

    /// <summary>False when a more accurate solve is not needed, or would not help.</summary>
    private bool TightenAccuracy()
    {
        sharpenings++;
        accuracy /= Sharpening;
        var hasDual = calls.Latest?.Certificates.Length > 0;
        return !incumbent.IsProven && hasDual && calls.LastStatus == SdpStatus.Optimal && sharpenings <= MaxSharpenings;
    }
}
