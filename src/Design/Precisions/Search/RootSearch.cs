namespace Acuity.Design;

internal static class RootSearch
{
    private const int MaxEvaluations = 80;

    // The first slope is a guess: a ratio falls about as fast as the logarithm of the precisions rises, or slower.
    private const double FirstSlope = -0.5;

    // Outside a bracket, each step is this many times the last.
    private const double Expansion = 10;

    // After so many secant steps, every other one is a bisection, which cannot crawl.
    private const int FreeSecants = 8;

    /// <summary>
    /// Searches a path from t = 0, within [lowest, highest], for the first point whose excess is not above 0, to within
    /// <paramref name="resolution"/> in t. The excess must not rise along the path. Null if it never gets there.
    /// </summary>
    public static T? Find<T>(Func<double, T> path, Func<T, double> excess, double resolution, double lowest, double highest)
        where T : class
    {
        T? found = null;
        var failing = double.NegativeInfinity;
        var passing = double.PositiveInfinity;
        var t = 0.0;
        var lastT = 0.0;
        var lastValue = 0.0;
        for (var evaluation = 0; evaluation < MaxEvaluations; evaluation++)
        {
            var point = path(t);
            var value = excess(point);
            if (value <= 0)
            {
                found = point;
                passing = t;
            }
            else
            {
                failing = t;
            }

            var slope = evaluation == 0 ? FirstSlope : (value - lastValue) / (t - lastT);
            var root = t - (value / slope);
            var isNearTheRoot = value == 0 || (value < 0 && slope < 0 && double.IsFinite(slope) && t - root <= resolution);
            if (passing - failing <= resolution || isNearTheRoot || failing >= highest || passing <= lowest)
            {
                break;
            }

            // A secant step aims just past the root. Where it would leave the bracket, the bracket is halved or widened instead.
            var next = root + (resolution / 2);
            var isSound = slope < 0 && double.IsFinite(slope) && next > failing && next < passing;
            if (!isSound || (evaluation > FreeSecants && evaluation % 2 == 0))
            {
                var stride = Expansion * Math.Max(Math.Abs(t - lastT), resolution);
                var unbracketed = found is null ? t + stride : t - stride;
                next = double.IsFinite(passing - failing) ? (failing + passing) / 2 : unbracketed;
            }

            lastT = t;
            lastValue = value;
            t = Math.Clamp(next, lowest, highest);
        }

        return found;
    }
}
