namespace Acuity.Design;

/// <summary>The best that can be done in a window whose bound is out of reach, for any kind of question.</summary>
internal static class Relaxation
{
    // The relaxed bound lies this factor above the tightest within reach, since the last few percent cost without limit.
    private const double Room = 1.05;

    /// <summary>
    /// A design for a bound a little above the tightest that the designer can meet; null if it can meet none. The search ends with the
    /// first design that runs out of time, which may be a failure.
    /// </summary>
    public static SensorDesign? Of(DesignProblem problem, Func<DesignProblem, SensorDesign> design)
    {
        // A budget or a count asks for no accuracy in particular, so it is the rules that cannot be obeyed.
        if (problem.SeeksAccuracy)
        {
            return null;
        }

        var sensors = problem.Prior.SensorCount;
        var missed = Room * Math.Max(1, Posterior.BestRatio(problem with { MaxPrecisions = Lists.Of(sensors, problem.BestPrecision) }));
        var nearest = design(problem.Scaled(missed));
        if (nearest.MeetsBound || nearest.IsCutShort)
        {
            return nearest;
        }

        // Rules on sites may bar the best sensors together. What they allow lies between that and what is installed.
        var met = Room * Math.Max(missed, Posterior.Ratio(problem, Lists.Of(sensors, problem.InstalledPrecision)));
        var best = design(problem.Scaled(met));
        while (best is { MeetsBound: true, IsCutShort: false } && met > Room * missed)
        {
            var between = Math.Sqrt(met * missed);
            var found = design(problem.Scaled(between));
            if (found.MeetsBound)
            {
                best = found;
                met = between;
            }
            else
            {
                best = best with { IsCutShort = found.IsCutShort };
                missed = between;
            }
        }

        return best.MeetsBound || best.IsCutShort ? best : null;
    }
}
