namespace Acuity;

/// <summary>A question for a design some steps dearer than an answer, or cheaper if they are negative. Null where there is none.</summary>
internal delegate Question? Neighbours(int steps);

/// <summary>How far apart the alternatives to an answer lie.</summary>
internal static class AlternativeSteps
{
    /// <summary>Among more candidates than this, pricing them all would leave no time for most alternatives.</summary>
    public const int MostCandidates = 500;

    // The cost of precisions goes about as one over the room between the bound and the best ratio. A step changes that by this factor.
    private const double OfTheRoom = 1.1;

    // A step is one instrument or one site, or else this share of all, where that is more.
    private const double LeastShare = 0.07;

    // The answer's own sensors leave enough room where, at their caps, they reach this share of its ratio.
    private const double RoomyShare = 0.75;

    // A bound this near to the best ratio, as a share of it, gives no sound design.
    private const double LeastRoom = 1e-4;

    /// <summary>Questions with tighter and looser bounds, around a design of precisions that meets a multiple of the bound.</summary>
    public static Neighbours OfTheBound(DesignProblem problem, SensorDesign design, double scale, Func<DesignProblem, Question> ask)
    {
        var (searched, best) = WithItsBestRatio(problem, design, scale);
        return steps =>
        {
            var room = (scale - best) / Math.Pow(OfTheRoom, steps);
            if (steps < 0)
            {
                // Right at the caps there is no room to take a multiple of.
                room = Math.Max(room, scale * (1 - (steps * LeastShare / 2)) - best);
            }

            return room > LeastRoom * best && best + room > 0 ? ask(searched.Scaled(best + room)) : null;
        };
    }

    /// <summary>A number of sites, some steps from another. Null if that is none.</summary>
    public static int? OfACount(int count, int steps)
    {
        var stepped = count + (steps * Math.Max(1, (int)Math.Round(LeastShare * count)));
        return stepped > 0 ? stepped : null;
    }

    /// <summary>A cost plus some steps, each a whole number of instruments at one price. Null if no money is left.</summary>
    public static double? OfABudget(double cost, double price, int steps)
    {
        var stepped = cost + (steps * price * Math.Max(1, Math.Round(LeastShare * cost / price)));
        return stepped > Limits.PriceRounding * cost ? stepped : null;
    }

    /// <summary>The problem to search: among many candidates, that on the answer's sensors. Its best ratio is 0 if unknown.</summary>
    private static (DesignProblem Problem, double Best) WithItsBestRatio(DesignProblem problem, SensorDesign design, double scale)
    {
        if (!ErrorModel.Of(problem).Has(Ability.Proofs))
        {
            return (problem, 0);
        }

        if (problem.Prior.SensorCount > MostCandidates)
        {
            var own = problem.RestrictedTo(design.UsedSensors);
            var best = Posterior.BestRatio(own);
            if (best < RoomyShare * scale)
            {
                return (own, best);
            }
        }

        return (problem, Posterior.BestRatio(problem));
    }
}
