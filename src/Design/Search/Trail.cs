namespace Acuity.Design;

/// <summary>The last solutions of a sweep, from which the next is predicted.</summary>
internal sealed class Trail
{
    private const int Length = 3;

    // Larger weights would magnify the solutions' own errors more than the prediction gains.
    private const double MaxWeight = 6;

    private readonly List<(double At, Anchor Anchor)> points = [];

    public void Add(double scale, Anchor? anchor)
    {
        points.RemoveRange(0, anchor is null ? points.Count : Math.Max(0, points.Count + 1 - Length));
        if (anchor is not null)
        {
            // Precisions are close to linear in one over the bound.
            points.Add((1 / scale, anchor));
        }
    }

    /// <summary>Lagrange's weights for the polynomial through as many of the last solutions as is safe.</summary>
    public IReadOnlyList<(double Weight, Anchor Anchor)> Predict(double scale) =>
        Enumerable.Range(0, points.Count)
            .Select(first => Weights(points[first..], 1 / scale))
            .FirstOrDefault(weights => weights.All(point => Math.Abs(point.Weight) <= MaxWeight), []);

    private static (double Weight, Anchor Anchor)[] Weights(List<(double At, Anchor Anchor)> known, double at) =>
    [
        .. known.Select((point, i) => (
            known.Where((_, j) => j != i).Aggregate(1.0, (product, other) => product * (at - other.At) / (point.At - other.At)),
            point.Anchor)),
    ];
}
