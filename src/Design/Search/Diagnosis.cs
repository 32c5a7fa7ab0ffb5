namespace Acuity.Design;

/// <summary>Explains a bound that is out of reach, with no solver.</summary>
internal static class Diagnosis
{
    private const int MostStatesNamed = 8;

    public static Infeasibility Of(WhitenedProblem problem)
    {
        var caps = problem.Candidates.Caps;
        var uncapped = Array.ConvertAll(caps, cap => cap > 0 ? double.PositiveInfinity : 0);
        var atCaps = problem.Given(caps);
        var perfect = caps.AsSpan().SequenceEqual(uncapped) ? atCaps : problem.Given(uncapped);
        var bestRatio = problem.Criterion.Ratio(atCaps.Residual(problem.Targets));
        var perfectRatio = perfect == atCaps ? bestRatio : problem.Criterion.Ratio(perfect.Residual(problem.Targets));
        return new Infeasibility(bestRatio, perfectRatio, Uncovered(problem, perfectRatio < 1 ? atCaps : perfect));
    }

    /// <summary>The states that carry most of the excess over the bound, worst first.</summary>
    public static int[] Uncovered(WhitenedProblem problem, Conditioning given)
    {
        var residual = given.Residual(problem.States);
        if (problem.Criterion == Criterion.Spectral)
        {
            // Each state's share in the directions that exceed the bound.
            residual = Product.Of(problem.Criterion.Excess(given.Residual(problem.Targets), 1).T, residual);
        }

        var blame = residual.SquaredColumnNorms();
        var level = problem.Criterion == Criterion.Worst ? Math.Min(1, blame.Max()) : 0.3 * blame.Max();
        return [.. Enumerable.Range(0, blame.Length).Where(state => blame[state] >= level).OrderByDescending(state => blame[state])];
    }

    public static string Explain(Infeasibility why, DesignProblem problem)
    {
        var cause = why.CapsAreToBlame
            ? Invariant($"The caps on precision are too low: with every sensor at its cap the error is {why.BestRatio:G6} times ")
                + Invariant($"the bound, while perfect sensors would reach {why.PerfectRatio:G3}.")
            : Invariant($"The sensors are blind to part of the state: even perfect ones leave {why.PerfectRatio:G6} times ")
                + "the bound, so other sensors are needed.";
        return $"{cause} Most affected: {Names(problem.Prior, why.States)}. The tightest bound within reach is "
            + Invariant($"{why.BestRatio:G6} times this one (scale {why.BestRatio * problem.Bound.Scale:G6}).");
    }

    public static string Names(JointPrior prior, IReadOnlyList<int> states) =>
        string.Join(", ", states.Take(MostStatesNamed).Select(prior.StateName))
        + (states.Count > MostStatesNamed ? Invariant($" and {states.Count - MostStatesNamed} more") : "");
}
