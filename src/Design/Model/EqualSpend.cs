namespace Acuity.Design;

/// <summary>
/// A rough design that spends the same on each sensor, short of its cap. Without caps, the optimum costs between one
/// share and all of them, so this sets the scale of the variables and of the cost whatever the user's units are.
/// It also lies well inside the bound, which gives an interior-point method its start.
/// </summary>
/// <param name="Strengths">μ⁰, for the span's sensors.</param>
/// <param name="Share">About the most that any one sensor costs.</param>
/// <param name="Ratio">The ratio at μ⁰: below 1 unless the bound is only just within reach.</param>
internal sealed record EqualSpend(double[] Strengths, double Share, double Ratio)
{
    private const int MaxEvaluations = 40;

    /// <summary>Searches from the share of a similar set of sensors, if one is known.</summary>
    public static EqualSpend Find(SensorSpan span, EqualSpend? similar = null)
    {
        var costs = Enumerable.Range(0, span.Sensors.Length).Select(span.Cost).Order().ToArray();
        var spend = similar is { Ratio: < 1 } ? similar.Share / 2 : costs[costs.Length / 2] * 4;
        double failing = 0, lastRatio = double.PositiveInfinity;
        EqualSpend? found = null;
        var (foundSpend, stride) = (double.PositiveInfinity, 4.0);
        for (var evaluation = 0; evaluation < MaxEvaluations && foundSpend > 8.1 * failing && spend is > 1e-290 and < 1e290; evaluation++)
        {
            var guess = At(span, spend);
            if (guess.Ratio < 1)
            {
                (found, foundSpend) = (guess, spend);
            }
            else if (found is null && guess.Ratio == lastRatio && guess.Ratio < 1 + 1e-12)
            {
                return guess;
            }
            else
            {
                (failing, lastRatio) = (spend, guess.Ratio);
            }

            spend = failing == 0 ? spend / stride : found is null ? spend * stride : Math.Sqrt(failing) * Math.Sqrt(foundSpend);
            stride = Math.Min(2 * stride, 1e6);
        }

        // Twice what is known to do keeps the start off the boundary.
        return At(span, found is null ? failing : 2 * foundSpend);
    }

    private static EqualSpend At(SensorSpan span, double spend)
    {
        // Beyond this a sensor is perfect to working precision.
        const double Perfect = 1e24;
        var strengths = new double[span.Sensors.Length];
        var share = 0.0;
        for (var k = 0; k < strengths.Length; k++)
        {
            strengths[k] = 1 / ((span.Cost(k) / spend) + (1 / Math.Min(span.Cap(k), Perfect)));
            share = Math.Max(share, strengths[k] * span.Cost(k));
        }

        return new EqualSpend(strengths, share, span.Ratio(strengths));
    }
}
