using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>What the forward tests say of one design. Its ratios are to the bound times the design's scale.</summary>
/// <param name="plan">The tests.</param>
/// <param name="results">What each found.</param>
/// <param name="claim">The design's own ratio.</param>
/// <param name="scale">Under a count or a budget, the multiple of the bound that the design meets. Otherwise null.</param>
/// <param name="confidence">The chance of the promise.</param>
internal sealed class TrackRecord(ForwardPlan plan, ForwardResult[] results, double claim, double? scale, double confidence)
{
    /// <summary>The ratio that the error over the next horizon stays within.</summary>
    public double Promise => PromiseBy(results);

    /// <summary>
    /// For tests that all had the same to spend: the results with one claim for all, if their real errors scatter less by themselves than
    /// over their claims. A covariance with a long memory grows with the rows, while its real error does not.
    /// </summary>
    public static ForwardResult[] Steadier(ForwardResult[] results, double claim)
    {
        static double Scatter(ForwardResult[] some) => some.Select(result => Math.Log(result.Optimism)).Variance();
        var alike = Array.ConvertAll(results, result => result with { Claimed = claim });
        return Scatter(alike) < Scatter(results) ? alike : results;
    }

    /// <summary>What each test's design would have been promised, with the margin of the other tests alone.</summary>
    public double[] PromisesByTheOthers() => Lists.Of(results.Length, test => results[test].Claimed * Margin(Without(test)) / scale!.Value);

    /// <summary>The bound for each test, less the room that the test has made for itself by raising the margin.</summary>
    public double[] BoundsByTheOthers() =>
        Lists.Of(results.Length, test => Math.Min(1, PromiseBy(Without(test)) / Promise / Math.Min(1, Promise)));

    /// <param name="allowances">The ratio up to which each test counts as held; null for the bound.</param>
    /// <param name="samples">The number of rows.</param>
    /// <param name="how">How each test had its network, as the end of a sentence.</param>
    public Validation Validation(double[]? allowances, int samples, string how) => new()
    {
        Ratio = claim * Quantile(results, 0.5),
        Lower = claim * Quantile(results, 1 - ErrorRatio.EachEnd),
        Upper = claim * Quantile(results, ErrorRatio.EachEnd),
        Samples = samples,
        Note = Invariant($"From {results.Length} forward tests of {plan.Length} among the {samples:N0} rows, {how}."),
        Horizon = plan.Horizon,
        Record = [.. results.Select((result, test) => Test(result, allowances?[test] ?? 1))],
    };

    private TestedPeriod Test(ForwardResult result, double allowance)
    {
        var times = result.Worst.History.Times!;
        var split = result.Worst.Split;
        return new TestedPeriod(times[split.Origin], times[split.End - 1], result.Real / (scale ?? 1), allowance);
    }

    /// <summary>
    /// Whole instruments may leave one design far more room under a bound than the tests' designs had. The tests' own errors must then
    /// pass as well, or the promise would go against its record.
    /// </summary>
    private double PromiseBy(ForwardResult[] some)
    {
        var ofTheTests = scale is null ? Quantile(Array.ConvertAll(some, result => result with { Claimed = 1 }), confidence) : 0;
        return Math.Max(claim * Margin(some), ofTheTests);
    }

    /// <summary>No promise is for less than the covariance itself claims.</summary>
    private double Margin(ForwardResult[] some) => Math.Max(1, Quantile(some, confidence));

    private ForwardResult[] Without(int test) => [.. results[..test], .. results[(test + 1)..]];

    private double Quantile(ForwardResult[] some, double chance) =>
        Math.Min(Limits.Magnitude, LogNormal.PredictionLimit(Array.ConvertAll(some, result => result.Optimism), chance, plan.Independent));
}
