namespace Acuity.Design;

internal static class Threshold
{
    private const int MaxEvaluations = 80;

    /// <summary>
    /// Searches a path from t = 0, within [lowest, highest], for the first point whose excess is not above 0, to within
    /// <paramref name="resolution"/> in t. The excess must not rise along the path. Null if it never gets there.
    /// </summary>
    public static T? Find<T>(Func<double, T> path, Func<T, double> excess, double resolution, double lowest, double highest)
        where T : class
    {
        T? found = null;
        (double At, double Excess) failing = (double.NegativeInfinity, 0), passing = (double.PositiveInfinity, 0), last = default;
        var t = 0.0;
        for (var evaluation = 0; evaluation < MaxEvaluations; evaluation++)
        {
            var point = path(t);
            var value = excess(point);
            if (value <= 0)
            {
                (found, passing) = (point, (t, value));
            }
            else
            {
                failing = (t, value);
            }

            // The first slope is a guess; a ratio falls about as fast as the logarithm of the precisions rises, or slower.
            var slope = evaluation == 0 ? -0.5 : (value - last.Excess) / (t - last.At);
            var root = t - (value / slope);
            var settled = passing.At - failing.At <= resolution || (value <= 0 && (value == 0 || (slope < 0 && t - root <= resolution)));
            if (settled || failing.At >= highest || passing.At <= lowest)
            {
                break;
            }

            // Secant steps that aim just past the root, with bisection or expansion when they leave the bracket.
            var (next, stride) = (root + (resolution / 2), 10 * Math.Max(Math.Abs(t - last.At), resolution));
            if (!(slope < 0 && next > failing.At && next < passing.At) || (evaluation > 8 && evaluation % 2 == 0))
            {
                next = found is null ? t + stride : double.IsFinite(failing.At) ? (failing.At + passing.At) / 2 : t - stride;
            }

            (last, t) = ((t, value), Math.Clamp(next, lowest, highest));
        }

        return found;
    }
}
