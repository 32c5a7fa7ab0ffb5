using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>
/// Among very many candidates, nearly all of the time goes into pricing them, once in each of many rounds. So the rounds are first made
/// on a <see cref="Shortlist"/>: an even sample, and then those that its solution shows to matter most. That only gives the back end a
/// start, from which the whole problem is solved and proven as any other.
/// </summary>
/// <param name="problem">The whole problem.</param>
/// <param name="calls">Is left with the start.</param>
/// <param name="solve">Solves a smaller problem by those calls.</param>
internal sealed class Shortlisting(WhitenedProblem problem, BackendCalls calls, Func<WhitenedProblem, Optimum> solve)
{
    // A list is an even sample of the first size, and so many top scorers. It pays where the whole is so many times as large.
    private const int Sample = 6000;
    private const int Leaders = 14000;
    private const int Length = Sample + Leaders;
    private const int LeastRatio = 4;

    // The list is renewed so many times at most, and no more once the gap and the excess are both below this share.
    private const int MostRenewals = 4;
    private const double Near = 0.05;

    private bool Pays => problem.SensorCount >= LeastRatio * Length
        && calls.Latest is null
        && !problem.Layout.HasTies
        && calls.LmiForm == LmiForm.Reduced
        && problem.Scenarios.All(scenario => scenario.Targets.Own is null && !scenario.NeedsReplicas(Selection.Empty));

    public void FindAStart()
    {
        if (!Pays)
        {
            return;
        }

        var allowed = problem.Allowed();
        var limited = Array.ConvertAll(problem.Scenarios, WorkingSets.Limited);
        var first = new Shortlist(Evenly(allowed, Length), Array.ConvertAll(limited, targets => Evenly(targets, Length)));
        var proposal = SolveOn(first, null);
        var missed = double.PositiveInfinity;
        for (var renewal = 0; renewal < MostRenewals && missed > Near && proposal is not null && !calls.IsStopped; renewal++)
        {
            var priced = new PricedProposal(problem, proposal);
            if (priced.Cut is not { } cut)
            {
                break;
            }

            var gap = 1 - (cut.LowerBound(problem, proposal.Precisions.Sensors) / problem.CostOf(proposal.Precisions));
            missed = Math.Max(gap, Lists.Of(limited.Length, k => priced.Posterior(k).Ratio - 1).Max());
            proposal = SolveOn(Renewed(priced, cut, allowed, limited), proposal) ?? proposal;
        }

        calls.Similar = proposal is null ? [] : [(1, proposal)];
    }

    private static int[] Evenly(int[] indices, int most) => indices.Pick(Lists.Evenly(indices.Length, most));

    /// <summary>An even sample of some indices, those of them with the highest scores, and some that must be there.</summary>
    private static int[] Listed(int[] indices, Func<int, double> score, IEnumerable<int> needed)
    {
        if (indices.Length <= Length)
        {
            return [.. indices.Union(needed).Order()];
        }

        var least = ArrayStatistics.OrderStatisticInplace(Array.ConvertAll(indices, index => score(index)), indices.Length - Leaders);
        return [.. indices.Where(index => score(index) > least).Union(Evenly(indices, Sample)).Union(needed).Order()];
    }

    private Shortlist Renewed(PricedProposal priced, Cut cut, int[] allowed, int[][] limited)
    {
        var proposal = priced.Proposal;
        var inUse = proposal.Precisions.Sensors.Concat(proposal.Certificates.SelectMany(certificate => certificate?.Owners ?? []));
        int[] TargetsOf(int k) =>
            Listed(limited[k], target => priced.Posterior(k).TargetVariances[target], proposal.CertificateOf(k)?.Targets ?? []);
        var sensors = Listed(allowed, sensor => cut.Gains[sensor] / problem.Costs[sensor], inUse);
        return new Shortlist(sensors, Lists.Of(limited.Length, TargetsOf));
    }

    /// <summary>Null where the list cannot meet the bound, or needs no solver for it.</summary>
    private Proposal? SolveOn(Shortlist list, Proposal? start)
    {
        if (Array.Exists(list.Targets, targets => targets.Length == 0))
        {
            return null;
        }

        calls.Similar = start is null ? [] : [(1, list.FromTheWhole(start))];
        return solve(list.Of(problem)).Precisions is not null && calls.Latest is { } found ? list.ToTheWhole(found) : null;
    }
}
