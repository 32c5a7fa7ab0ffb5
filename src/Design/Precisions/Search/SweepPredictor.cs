namespace Acuity.Design;

/// <summary>The last solutions of a sweep, from which the next is predicted.</summary>
internal sealed class SweepPredictor
{
    private const int Length = 3;

    // Larger weights would magnify the solutions' own errors more than the prediction gains.
    private const double MaxWeight = 6;

    private readonly List<(double At, Proposal Proposal)> points = [];

    public void Add(double scale, Proposal? proposal)
    {
        points.RemoveRange(0, proposal is null ? points.Count : Math.Max(0, points.Count + 1 - Length));
        if (proposal is not null)
        {
            // Precisions are close to linear in one over the bound.
            points.Add((1 / scale, proposal));
        }
    }

    /// <summary>Lagrange's weights for the polynomial through as many of the last solutions as is safe.</summary>
    public IReadOnlyList<(double Weight, Proposal Proposal)> Predict(double scale) => Enumerable.Range(0, points.Count)
        .Select(first => Weights(points[first..], 1 / scale))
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
