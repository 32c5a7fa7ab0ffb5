namespace Acuity.Design;

/// <summary>The last solutions of a sweep, from which the next is predicted.</summary>
internal sealed class SweepPredictor
{
    private const int Length = 3;

    // Larger weights would magnify the solutions' own errors more than the prediction gains.
    private const double MaxWeight = 6;

    private readonly List<(double At, Proposal Proposal)> points = [];

    // Solutions for one prior say nothing of another.
    private JointPrior? prior;

    public void Add(DesignProblem problem, Proposal? proposal)
    {
        var continues = proposal is not null && ReferenceEquals(prior, problem.Prior);
        prior = problem.Prior;
        points.RemoveRange(0, continues ? Math.Max(0, points.Count + 1 - Length) : points.Count);
        if (proposal is not null)
        {
            // Precisions are close to linear in one over the bound.
            points.Add((1 / problem.Bound.Scale, proposal));
        }
    }

    /// <summary>Lagrange's weights for the polynomial through as many of the last solutions as is safe.</summary>
    public IReadOnlyList<(double Weight, Proposal Proposal)> Predict(DesignProblem problem) => Enumerable
        .Range(0, ReferenceEquals(prior, problem.Prior) ? points.Count : 0)
        .Select(first => Weights(points[first..], 1 / problem.Bound.Scale))
        .FirstOrDefault(weights => weights.All(point => Math.Abs(point.Weight) <= MaxWeight), []);

    private static (double Weight, Proposal Proposal)[] Weights(List<(double At, Proposal Proposal)> known, double at) =>
        Lists.Of(known.Count, i =>
        {
            var weight = 1.0;
            foreach (var other in Lists.Where(known.Count, other => other != i))
            {
                weight *= (at - known[other].At) / (known[i].At - known[other].At);
            }

            return (weight, known[i].Proposal);
        });
}
