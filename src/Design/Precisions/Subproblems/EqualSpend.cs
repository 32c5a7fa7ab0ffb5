namespace Acuity.Design;

/// <summary>
/// A rough design that spends the same on each sensor, short of its cap. Without caps, the optimum costs between one
/// share and all of them, so this sets the scale of the variables and of the cost whatever the user's units are.
/// It also lies well inside the bound, which gives an interior-point method its start.
/// </summary>
/// <param name="Precisions">λ⁰, for the subproblem's sensors.</param>
/// <param name="Share">About the most that any one sensor costs.</param>
/// <param name="Ratio">The ratio at λ⁰: below 1 unless the bound is only just within reach.</param>
internal sealed record EqualSpend(double[] Precisions, double Share, double Ratio)
{
    private const int MaxEvaluations = 40;

    // Only the order of magnitude matters, so the search ends when a passing spend is within this factor of a failing one.
    private const double Resolution = 8.1;

    // The search starts at this signal-to-noise ratio for a typical sensor, and strides out by ever larger factors.
    private const double FirstSignalToNoise = 4;
    private const double FirstStride = 4;
    private const double LongestStride = 1e6;
    private const double LargestSpend = 1e290;

    /// <summary>Searches from the share of a similar set of sensors, if one is known.</summary>
    public static EqualSpend Find(Subproblem subproblem, double? similarShare)
    {
        double[] signalCosts =
        [
            .. subproblem.Sensors.Select((sensor, k) => subproblem.Costs[k] / subproblem.Problem.Variance(sensor)).Order(),
        ];
        var caps = Lists.Of(signalCosts.Length, subproblem.FiniteCap);
        var spend = similarShare / 2 ?? signalCosts[signalCosts.Length / 2] * FirstSignalToNoise;
        var failing = 0.0;
        var passing = double.PositiveInfinity;
        var lastRatio = double.PositiveInfinity;
        var stride = FirstStride;
        bool IsOpen() => passing > Resolution * failing && spend is > 1 / LargestSpend and < LargestSpend;
        for (var count = 0; count < MaxEvaluations && IsOpen(); count++)
        {
            var guess = At(subproblem, caps, spend);
            if (guess.Ratio < 1 - Ratios.Rounding)
            {
                passing = spend;
            }
            else if (double.IsInfinity(passing) && guess.Ratio < 1 + Ratios.Undecided && lastRatio < 1 + Ratios.Undecided)
            {
                // Something that no sensor sees sits on the bound, and the rest is inside.
                return guess;
            }
            else
            {
                failing = spend;
                lastRatio = guess.Ratio;
            }

            var unbracketed = failing == 0 ? spend / stride : spend * stride;
            spend = failing > 0 && double.IsFinite(passing) ? Math.Sqrt(failing) * Math.Sqrt(passing) : unbracketed;
            stride = Math.Min(2 * stride, LongestStride);
        }

        // Twice what is known to do keeps the start off the boundary.
        return At(subproblem, caps, double.IsFinite(passing) ? 2 * passing : Math.Max(failing, 1 / LargestSpend));
    }

    private static EqualSpend At(Subproblem subproblem, double[] caps, double spend)
    {
        var precisions = Lists.Of(caps.Length, k => 1 / ((subproblem.Costs[k] / spend) + (1 / caps[k])));
        var share = precisions.Select((precision, k) => precision * subproblem.Costs[k]).Max();
        return new EqualSpend(precisions, share, subproblem.Ratio(precisions));
    }
}
