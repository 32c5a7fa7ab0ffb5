namespace Acuity.Design;

/// <summary>Turns a back end's approximate strengths into ones that meet the bound, with idle sensors at exactly 0.</summary>
internal sealed class Repair(SensorSpan span, EqualSpend inside, double tolerance, Cut cut)
{
    // Aiming this far below 1 leaves room for the rounding of the direct check, and of whoever repeats it.
    private const double Margin = 1e-9;

    private readonly double price = cut.Cheapest(span.Problem.Candidates, span.Sensors).Price;

    /// <summary>A sensor with a larger share of the cost than this is never taken for idle.</summary>
    private double Negligible => 0.1 * Math.Sqrt(tolerance);

    /// <summary>The sparsest repair that does not cost noticeably more than a less sparse one, or null if none meets the bound.</summary>
    public double[]? Apply(double[] strengths, double lowerBound)
    {
        double[]? best = null, previous = null;
        foreach (var negligible in (ReadOnlySpan<double>)[Negligible, tolerance, 1e-3 * tolerance, 0])
        {
            var kept = WithoutIdle(strengths, negligible);
            if (previous is not null && kept.AsSpan().SequenceEqual(previous))
            {
                continue;
            }

            previous = kept;
            if (Rescale(kept) is { } repaired && (best is null || span.CostOf(repaired) < span.CostOf(best) * (1 - (tolerance / 2))))
            {
                best = repaired;
            }

            if (best is not null && span.CostOf(best) - lowerBound <= tolerance * span.CostOf(best))
            {
                break;
            }
        }

        return best ?? MoveInside(strengths);
    }

    /// <summary>The indices, in the problem, of the sensors that are not idle.</summary>
    public int[] Needed(double[] strengths) =>
        [.. WithoutIdle(strengths, Negligible).Index().Where(kept => kept.Item > 0).Select(kept => span.Sensors[kept.Index])];

    /// <summary>Of a sensor's share of the cost and its reduced cost, one tends to zero: the smaller tells which.</summary>
    private double[] WithoutIdle(double[] strengths, double negligible)
    {
        var (total, kept) = (span.CostOf(strengths), new double[strengths.Length]);
        for (var k = 0; k < kept.Length; k++)
        {
            var share = strengths[k] * span.Cost(k) / total;
            var reducedCost = 1 - (cut.Sensitivities[span.Sensors[k]] * price / span.Cost(k));
            kept[k] = share < negligible && (share < reducedCost || share < 1e-2 * tolerance) ? 0 : strengths[k];
        }

        return kept;
    }

    /// <summary>The least multiple of the strengths, held to the caps, that meets the bound.</summary>
    private double[]? Rescale(double[] strengths) =>
        Threshold.Find<double[]>(
            t => [.. strengths.Select((strength, k) => Math.Min(span.Cap(k), strength * Math.Exp(t)))], Excess, tolerance / 20, -1, 20);

    /// <summary>Where the sensors in use are all at their caps, only others can help: go towards a design known to be inside.</summary>
    private double[]? MoveInside(double[] strengths) =>
        Threshold.Find<double[]>(
            t => [.. strengths.Select((strength, k) => strength + (t * (inside.Strengths[k] - strength)))], Excess, tolerance / 20, 0, 1)
        ?? Rescale(inside.Strengths);

    private double Excess(double[] strengths)
    {
        // Where the bound is only just within reach, no margin can be had.
        var margin = Math.Clamp((1 - inside.Ratio) * tolerance * 1e-2, -4e-15, Margin);
        return span.Ratio(strengths) - (1 - (inside.Ratio < 1 - 1e-12 ? margin : -4e-15));
    }
}
