namespace Acuity.Design;

/// <summary>Turns a back end's approximate precisions into ones that meet the bound, with idle sensors at exactly 0.</summary>
internal sealed class Repair(ISubproblem subproblem, double tolerance, Cut? cut)
{
    // The precisions end this share above what just meets the bound. That leaves room for the rounding of the direct check, and of
    // whoever repeats it, and costs next to nothing even where the ratio hardly moves.
    private const double Margin = 2e-9;

    // Shares of the tolerance: for the resolution of a search, and for a sensor that is idle whatever its reduced cost.
    private const double Resolution = 0.05;
    private const double SurelyIdle = 0.01;
    private const double AllButZero = 1e-3;

    // A sensor with more than this times the root of the tolerance as its share of the cost is never taken for idle.
    private const double LargestIdleShare = 0.1;

    // The logarithm of the largest factor by which precisions are raised.
    private const double LongestRise = 20;

    private readonly double price = cut?.Cheapest(subproblem.Whole, subproblem.Sensors).Price ?? 0;

    private double Negligible => LargestIdleShare * Math.Sqrt(tolerance);

    /// <summary>The sparsest repair that does not cost noticeably more than a less sparse one, or null if none meets the bound.</summary>
    public double[]? Apply(double[] precisions, double lowerBound)
    {
        double[]? best = null;
        double[] previous = [];
        var bestCost = double.PositiveInfinity;
        foreach (var negligible in (ReadOnlySpan<double>)[Negligible, tolerance, AllButZero * tolerance, 0])
        {
            var kept = WithoutIdle(precisions, negligible);
            var costToBeat = bestCost * (1 - (tolerance / 2));
            var repaired = kept.AsSpan().SequenceEqual(previous) ? null : Rescale(kept, costToBeat);
            previous = kept;
            if (repaired is not null && subproblem.CostOf(repaired) < costToBeat)
            {
                best = repaired;
                bestCost = subproblem.CostOf(repaired);
            }

            if (best is not null && bestCost - lowerBound <= tolerance * bestCost)
            {
                break;
            }
        }

        best ??= MoveInside(precisions) ?? Rescale(subproblem.InsidePrecisions, double.PositiveInfinity);
        return best is null ? null : Times(best, 1 + Math.Min(Margin, SurelyIdle * tolerance));
    }

    /// <summary>The indices, in the problem, of the sensors that are not idle.</summary>
    public int[] Needed(double[] precisions) => Selection.Paired(subproblem.Sensors, WithoutIdle(precisions, Negligible)).Sensors;

    /// <summary>By complementary slackness, a sensor's share of the cost or its reduced cost tends to 0: the smaller one.</summary>
    private double[] WithoutIdle(double[] precisions, double negligible)
    {
        var total = subproblem.CostOf(precisions);
        var kept = new double[precisions.Length];
        for (var k = 0; k < kept.Length; k++)
        {
            var share = precisions[k] * subproblem.Costs[k] / total;
            var reducedCost = 1 - ((cut?.Gains[subproblem.Sensors[k]] ?? 0) * price / subproblem.Costs[k]);
            var isIdle = share < negligible && (share < reducedCost || share < SurelyIdle * tolerance);
            kept[k] = isIdle ? 0 : precisions[k];
        }

        return kept;
    }

    private double[] Times(double[] precisions, double factor) =>
        Lists.Of(precisions.Length, k => Math.Min(subproblem.Caps[k], precisions[k] * factor));

    /// <summary>The least multiple of the precisions, held to the caps, that meets the bound. May be null if it costs too much.</summary>
    private double[]? Rescale(double[] precisions, double costToBeat)
    {
        double[]? Least(Func<double[], double> excess) =>
            RootSearch.Find(t => Times(precisions, Math.Exp(t)), excess, Resolution * tolerance, -1, LongestRise);
        if (subproblem.QuickRatio is not { } ratio)
        {
            return Least(Excess);
        }

        // The working targets mostly decide, and the others can only ask for more.
        var quick = Least(point => ratio(point) + Ratios.Undecided - 1);
        if (quick is not null && subproblem.CostOf(quick) >= costToBeat)
        {
            return null;
        }

        return quick is not null && Excess(quick) <= 0 ? quick : Least(Excess);
    }

    /// <summary>Where the sensors in use are all at their caps, only others can help: go towards a design known to be inside.</summary>
    private double[]? MoveInside(double[] precisions)
    {
        var inside = subproblem.InsidePrecisions;
        double[] Between(double t) => Lists.Of(precisions.Length, k => double.Lerp(precisions[k], inside[k], t));
        return RootSearch.Find(Between, Excess, Resolution * tolerance, 0, 1);
    }

    private double Excess(double[] precisions) => Ratios.Snap(subproblem.WholeRatio(precisions)) - 1;
}
