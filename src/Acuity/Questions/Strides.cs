namespace Acuity;

/// <summary>A question for a design some steps dearer than an answer, or cheaper if they are negative. Null where there is none.</summary>
internal delegate Question? Neighbours(int steps);

/// <summary>How far apart the alternatives to an answer lie.</summary>
internal static class Strides
{
    // The cost of precisions goes about as one over the room between the bound and the best ratio. A step changes that by this factor.
    private const double OfTheRoom = 1.1;

    // A step is one instrument or one site, or else this share of all, where that is more.
    private const double LeastShare = 0.07;

    // A bound this near to the best ratio, as a share of it, gives no sound design.
    private const double LeastRoom = 1e-4;

    /// <summary>Steps on the scale of the bound, for a design of precisions.</summary>
    /// <param name="problem">The problem, without a budget.</param>
    /// <param name="scale">The multiple of its bound that the answer meets.</param>
    /// <param name="ask">Makes the question for a problem like it.</param>
    public static Neighbours OfTheBound(DesignProblem problem, double scale, Func<DesignProblem, Question> ask)
    {
        var best = problem.NeedsTwinRuns || problem.IsSketched ? 0 : Posterior.BestRatio(problem);
        return steps =>
        {
            var room = (scale - best) / Math.Pow(OfTheRoom, steps);
            if (steps < 0)
            {
                // Right at the caps there is no room to take a multiple of.
                room = Math.Max(room, scale * (1 - (steps * LeastShare / 2)) - best);
            }

            return room > LeastRoom * best && best + room > 0 ? ask(problem.Scaled(best + room)) : null;
        };
    }

    /// <summary>A number of sites, some steps from another. Null if that is none.</summary>
    public static int? OfACount(int count, int steps)
    {
        var stepped = count + (steps * Math.Max(1, (int)Math.Round(LeastShare * count)));
        return stepped > 0 ? stepped : null;
    }

    /// <summary>A budget, some steps from a cost. Null if that is nothing.</summary>
    /// <param name="cost">The cost.</param>
    /// <param name="price">The price of one instrument at its site. A step is a whole number of those.</param>
    /// <param name="steps">The steps.</param>
    public static double? OfABudget(double cost, double price, int steps)
    {
        var stepped = cost + (steps * price * Math.Max(1, Math.Round(LeastShare * cost / price)));
        return stepped > Limits.PriceRounding * cost ? stepped : null;
    }
}
