namespace Acuity.Design;

/// <summary>The first sensors of a working set: few enough to solve for quickly, and likely to include all that the optimum uses.</summary>
internal static class Seed
{
    // A set that only just reaches the bound would make a badly scaled SDP.
    private const double Comfortable = 0.9;

    /// <summary>Sensors that can meet the bound, or null if all of them together cannot.</summary>
    public static SensorSpan? Find(WhitenedProblem problem, int[] allowed, IEnumerable<int> suggested, CancellationToken cancellation)
    {
        var count = Math.Clamp(
            Math.Min(problem.Targets.Columns, problem.Dimension) * 3 / 2, 32, problem.Criterion == Criterion.Spectral ? 200 : 64);
        var (chosen, enough) = (suggested.ToHashSet(), Comfortable);
        var isWorthwhile = 4 * count < 3 * allowed.Length;
        if (isWorthwhile && chosen.Count == 0)
        {
            chosen.UnionWith(MostHelpful(problem, allowed, problem.Targets, count));
        }

        for (var round = 0; isWorthwhile && chosen.Count < allowed.Length; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var span = new SensorSpan(problem, [.. chosen.Order()]);
            if (span.BestRatio() <= enough)
            {
                return span;
            }

            // The best ratio of a large dictionary is costly, so it waits until a few rounds have failed.
            if (round == 2 && problem.Ratio(problem.Candidates.Caps) is var best && (enough = Math.Max(enough, (best + 3) / 4)) > 1)
            {
                return null;
            }

            var given = problem.Given(problem.Candidates.CapsOn(chosen));
            var wanted = given.Lift(problem.Criterion.Excess(given.Residual(problem.Targets), Comfortable));
            chosen.UnionWith(MostHelpful(problem, [.. allowed.Except(chosen)], wanted, Math.Max(count / 2, chosen.Count / 3)));
        }

        return All(problem, allowed);
    }

    /// <summary>Every allowed sensor, or null if even they cannot meet the bound.</summary>
    public static SensorSpan? All(WhitenedProblem problem, int[] allowed) =>
        problem.Ratio(problem.Candidates.Caps) <= 1 ? new SensorSpan(problem, allowed) : null;

    /// <summary>By what each removes along the wanted directions at its cap, or at a typical spend if that is less.</summary>
    private static List<int> MostHelpful(WhitenedProblem problem, int[] sensors, Dense wanted, int count)
    {
        var candidates = problem.Candidates;
        var gains = Certificate.Sensitivities(wanted, candidates.Directions);
        var typical =
            10 * MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace(Array.ConvertAll(sensors, sensor => candidates.Costs[sensor]));
        return Diverse.Pick(
            candidates.Directions, sensors, i => gains[i] / (1 + (1 / candidates.Caps[i]) + (candidates.Costs[i] / typical)), count);
    }
}
