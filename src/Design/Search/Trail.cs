namespace Acuity.Design;

/// <summary>The last solutions of a sweep, from which the next is predicted.</summary>
internal sealed class Trail
{
    private (double Scale, Anchor Anchor)? last;
    private (double Scale, Anchor Anchor)? before;

    public void Add(double scale, Anchor? anchor) => (before, last) = (last, anchor is null ? null : (scale, anchor));

    public Anchor? Predict(double scale)
    {
        if (last is not var (lastScale, anchor) || before is not var (earlierScale, earlier))
        {
            return last?.Anchor;
        }

        // Precisions are close to linear in one over the bound.
        var reach = ((1 / scale) - (1 / lastScale)) / ((1 / lastScale) - (1 / earlierScale));
        return Math.Abs(reach) <= 3
            ? anchor with { Strengths = [.. anchor.Strengths.Zip(earlier.Strengths, (now, then) => Math.Max(0, now + (reach * (now - then))))] }
            : anchor;
    }
}
