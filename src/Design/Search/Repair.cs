namespace Acuity.Design;

/// <summary>Turns a back end's approximate strengths into ones that meet the bound, with idle sensors at exactly 0.</summary>
internal sealed class Repair(SensorSpan span, EqualSpend inside, double tolerance)
{
    // Aiming this far below 1 leaves room for the rounding of the direct check, and of whoever repeats it.
    private const double Margin = 1e-9;

    /// <summary>The sparsest repair that does not cost noticeably more than a less sparse one, or null if none meets the bound.</summary>
    public double[]? Apply(double[] strengths, Cut cut, double price, double lowerBound)
    {
        var total = CostOf(strengths);
        double[]? best = null, previous = null;
        foreach (var negligible in (ReadOnlySpan<double>)[0.1 * Math.Sqrt(tolerance), tolerance, 1e-3 * tolerance, 0])
        {
            // Of a sensor's share of the cost and its reduced cost, one tends to zero: the smaller tells which.
            var kept = new double[strengths.Length];
            for (var k = 0; k < kept.Length; k++)
            {
                var (share, reducedCost) = (strengths[k] * span.Cost(k) / total, 1 - (cut.Sensitivities[span.Sensors[k]] * price / span.Cost(k)));
                kept[k] = share < negligible && (share < reducedCost || share < 1e-2 * tolerance) ? 0 : strengths[k];
            }

            if (previous is not null && kept.AsSpan().SequenceEqual(previous))
            {
                continue;
            }

            previous = kept;
            if (Rescale(kept) is { } repaired && (best is null || CostOf(repaired) < CostOf(best) * (1 - (tolerance / 2))))
            {
                best = repaired;
            }

            if (best is not null && CostOf(best) - lowerBound <= tolerance * CostOf(best))
            {
                break;
            }
        }

        return best ?? MoveInside(strengths);
    }

    public double CostOf(double[] strengths) => strengths.Select((strength, k) => strength * span.Cost(k)).Sum();

    /// <summary>The least multiple of the strengths, held to the caps, that meets the bound.</summary>
    private double[]? Rescale(double[] strengths) =>
        Threshold.Find<double[]>(t => [.. strengths.Select((strength, k) => Math.Min(span.Cap(k), strength * Math.Exp(t)))], Excess, tolerance / 20, -1, 20);

    /// <summary>Where the sensors in use are all at their caps, only others can help: go towards a design known to be inside.</summary>
    private double[]? MoveInside(double[] strengths) =>
        Threshold.Find<double[]>(t => [.. strengths.Select((strength, k) => strength + (t * (inside.Strengths[k] - strength)))], Excess, tolerance / 20, 0, 1)
        ?? Rescale(inside.Strengths);

    private double Excess(double[] strengths)
    {
        // Where the bound is only just within reach, no margin can be had.
        var margin = Math.Clamp((1 - inside.Ratio) * tolerance * 1e-2, -4e-15, Margin);
        return span.Ratio(strengths) - (1 - (inside.Ratio < 1 - 1e-12 ? margin : -4e-15));
    }
}
