namespace Acuity.Design;

/// <summary>A back end's answer, with the posteriors and the cut that follow from it.</summary>
internal sealed class PricedProposal(WhitenedProblem problem, Proposal proposal)
{
    private readonly Update?[] posteriors = new Update?[problem.Scenarios.Length];

    public Proposal Proposal => proposal;

    /// <summary>Null without a dual.</summary>
    public Cut? Cut => field ??= proposal.ToCut(problem, Posterior)?.Tied(problem.Layout);

    public Update Posterior(int scenario) => posteriors[scenario] ??= problem.Scenarios[scenario].Given(Proposal.Precisions);
}

/// <summary>The cheapest precisions so far, and the highest lower bound.</summary>
internal sealed class Incumbent(WhitenedProblem problem, double tolerance)
{
    // The direct check may add a little to the cost, so a sparser design must be proven with this much of the tolerance.
    private const double SafeShare = 0.99;

    private Selection? best;
    private double bestCost = double.PositiveInfinity;

    public double LowerBound { get; private set; }

    public bool IsProven => best is not null && bestCost - LowerBound <= tolerance * bestCost;

    public Optimum Result() => new(best, Math.Min(LowerBound, bestCost));

    public void RaiseLowerBound(PricedProposal solution, int[] sensors)
    {
        var bound = solution.Cut?.LowerBound(problem, sensors) ?? 0;
        if (bound > LowerBound && problem.Scenarios.Any(scenario => scenario.NeedsReplicas(solution.Proposal.Precisions)))
        {
            double BoundOn(WhitenedProblem replica) => new PricedProposal(replica, solution.Proposal).Cut!.LowerBound(replica, sensors);
            bound -= WhitenedProblem.RoundingError(bound, problem.Replicas().Select(BoundOn));
        }

        if (bound > LowerBound)
        {
            LowerBound = bound;
        }
    }

    public void Offer(Subproblem subproblem, double[]? precisions)
    {
        if (precisions is not null && subproblem.CostOf(precisions) < bestCost)
        {
            Take(subproblem, precisions);
        }
    }

    public void PreferIfProven(Subproblem subproblem, double[]? precisions)
    {
        if (precisions is not null && subproblem.CostOf(precisions) * (1 - (SafeShare * tolerance)) <= LowerBound)
        {
            Take(subproblem, precisions);
        }
    }

    private void Take(Subproblem subproblem, double[] precisions)
    {
        best = Selection.Paired(subproblem.Sensors, precisions);
        bestCost = subproblem.CostOf(precisions);
    }
}
