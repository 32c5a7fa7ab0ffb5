using MathNet.Numerics.Statistics;

namespace Acuity.Design;

/// <summary>Finds a first working set: few sensors that can meet the bound, and likely all that the optimum uses.</summary>
internal sealed class FeasibleSetSearch(WhitenedProblem problem, SolveContext context)
{
    /// <summary>A set that only just reaches the bound would make a badly scaled subproblem, so it should reach this ratio.</summary>
    public const double Comfortable = 0.9;

    // The first batch has half as many sensors again as there are directions to be covered, within these limits.
    private const int LeastBatch = 32;
    private const int MostForVariances = 64;
    private const int MostForAMatrix = 200;

    // Where the first batch would be this share of all sensors, all are taken.
    private const double WorthwhileShare = 0.75;

    // A round that brings the ratio down by less than this share of what remains suggests that the bound is near the limit.
    private const double GoodProgress = 0.1;

    // Near the limit, a set must get this share of the way from the bound to the best ratio.
    private const double ShareOfTheWay = 0.25;

    // A sensor is judged at its cap or, if that is less, at what this many times the typical cost of its signal buys.
    private const double TypicalSpend = 10;

    // The first few rounds give each sensor this many times the signal-to-noise ratio that the bound asks of the prior.
    private const int LeanRounds = 5;
    private const double LeanSignalToNoise = 2;

    private readonly int[] allowed = problem.Allowed();
    private double? bestRatio;

    /// <summary>The given sensors and as many more as are needed; null if all together do not get below the bound.</summary>
    public int[]? Extend(IEnumerable<int> suggested)
    {
        var directions = problem.Scenarios.Max(scenario => Math.Min(scenario.Targets.Count, scenario.Observables.Dimension));
        var most = problem.Criterion == Criterion.Spectral ? MostForAMatrix : MostForVariances;
        var batch = Math.Clamp(directions * 3 / 2, LeastBatch, most);
        SortedSet<int> chosen = [.. suggested.Where(sensor => problem.Caps[sensor] > 0)];
        if (chosen.Count == 0 && problem.Criterion != Criterion.Spectral && batch < WorthwhileShare * allowed.Length)
        {
            AddLeanCover(chosen, batch);
        }

        var lastRatio = double.PositiveInfinity;
        while (batch < WorthwhileShare * allowed.Length && chosen.Count < allowed.Length)
        {
            context.ThrowIfDiscarded();
            var read = Selection.Of(chosen, problem.Caps);
            var updates = Array.ConvertAll(problem.Scenarios, scenario => scenario.Given(read));
            var ratio = updates.Max(update => update.Ratio);
            if (ratio > Comfortable && lastRatio - ratio < GoodProgress * (ratio - Comfortable) && BestRatio() >= 1)
            {
                return null;
            }

            if (chosen.Count > 0 && ratio <= Math.Max(Comfortable, 1 - (ShareOfTheWay * (1 - (bestRatio ?? 0)))))
            {
                return [.. chosen];
            }

            lastRatio = ratio;
            chosen.UnionWith(MostHelpful(updates, chosen, chosen.Count == 0 ? batch : Math.Max(batch / 2, chosen.Count / 3)));
        }

        return BestRatio() < 1 ? allowed : null;
    }

    /// <summary>This is costly for very many sensors, so it waits until it is needed.</summary>
    public double BestRatio()
    {
        const double TooNearForAnEstimate = 1e-9;
        var caps = Selection.Of(problem.Caps);
        bestRatio ??= problem.Estimate(caps);
        return Math.Abs(bestRatio.Value - 1) < TooNearForAnEstimate ? problem.Worst(caps).Ratio : bestRatio.Value;
    }

    /// <summary>
    /// Nearly perfect sensors would cover a whole smooth field from one corner, at an absurd cost. So the first ones are chosen as if each
    /// had a modest precision.
    /// </summary>
    private void AddLeanCover(SortedSet<int> chosen, int batch)
    {
        var signalToNoise = LeanSignalToNoise * problem.Scenarios.Max(scenario => scenario.LargestPriorRatio);
        var lean = Lists.Of(problem.SensorCount, sensor => Math.Min(problem.Caps[sensor], signalToNoise / problem.Variance(sensor)));
        for (var round = 0; round < LeanRounds && chosen.Count < WorthwhileShare * allowed.Length; round++)
        {
            context.ThrowIfDiscarded();
            var updates = Array.ConvertAll(problem.Scenarios, scenario => scenario.Given(Selection.Of(chosen, lean)));
            if (chosen.Count > 0 && updates.All(update => update.Ratio <= Comfortable))
            {
                return;
            }

            chosen.UnionWith(MostHelpful(updates, chosen, chosen.Count == 0 ? batch : batch / 2));
        }
    }

    private List<int> MostHelpful(Update[] updates, SortedSet<int> chosen, int count)
    {
        var signalCosts = Array.ConvertAll(allowed, sensor => problem.Costs[sensor] / problem.Variance(sensor));
        var spend = TypicalSpend * ArrayStatistics.MedianInplace(signalCosts);
        var scores = new double[problem.SensorCount];
        foreach (var update in updates.Where(update => update.Ratio > Comfortable || chosen.Count == 0))
        {
            var gains = update.GainsAbove(chosen.Count == 0 ? 0 : Comfortable);
            var variances = update is CovarianceUpdate ? update.SensorVariances : null;
            foreach (var sensor in allowed)
            {
                var noise = (1 / problem.Caps[sensor]) + (problem.Costs[sensor] / spend);
                scores[sensor] += gains[sensor] / ((variances?[sensor] ?? problem.Variance(sensor)) + noise);
            }
        }

        return DiversePicks.Pick(problem.Scenarios[0].Sensors, Array.FindAll(allowed, sensor => !chosen.Contains(sensor)), scores, count);
    }
}
