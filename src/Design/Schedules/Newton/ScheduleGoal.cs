namespace Acuity.Design;

/// <summary>What a schedule's iterations seek. It keeps the best precisions so far, and what is proven of all others.</summary>
/// <param name="problem">The problem.</param>
/// <param name="tolerance">The share by which the best may exceed its lower bound.</param>
internal abstract class ScheduleGoal(ScheduleSubproblem problem, double tolerance)
{
    // A tangent gives up this share of its intercept for rounding.
    private const double Rounding = 1e-13;

    public ScheduleSubproblem Problem => problem;

    public double Tolerance => tolerance;

    public abstract bool SeeksScale { get; }

    public double[] Best { get; protected set; } = [];

    /// <summary>The ratio that the best does not exceed.</summary>
    public double Ratio { get; protected set; } = double.PositiveInfinity;

    /// <summary>No precisions that reach the aim cost less. Where the scale is sought, that aim is the best's ratio.</summary>
    public double LeastCost { get; protected set; }

    /// <summary>Takes what an iterate offers, and tells its error. The goal is reached once that is within the tolerance.</summary>
    public abstract SdpProgress Judge(ScheduleIterate iterate, Tangent tangent);

    protected double LeastCostOf(Tangent tangent, double scale) =>
        problem.Knapsack(tangent.Gains, (tangent.Intercept * (1 - Rounding)) - (scale * tangent.Allowance), double.PositiveInfinity).Cost;

    protected double LeastScaleOf(Tangent tangent)
    {
        var supply = problem.Knapsack(tangent.Gains, double.PositiveInfinity, problem.Budget).Supply;
        return ((tangent.Intercept * (1 - Rounding)) - supply) / tangent.Allowance;
    }
}

/// <summary>The cheapest precisions that meet the bound, given some that lie inside it.</summary>
internal sealed class LeastCostGoal : ScheduleGoal
{
    // The steps aim so far inside the bound as costs this share of the tolerance, so that an iterate meets it before it has converged.
    private const double Margin = 0.4;

    private readonly double[] inside;
    private readonly double insideRatio;

    public LeastCostGoal(ScheduleSubproblem problem, double tolerance, double[] inside, double insideRatio)
        : base(problem, tolerance)
    {
        this.inside = inside;
        this.insideRatio = insideRatio;
        Best = inside;
        Ratio = 1;
    }

    public override bool SeeksScale => false;

    public override SdpProgress Judge(ScheduleIterate iterate, Tangent tangent)
    {
        var x = iterate.Precisions;
        var cost = Problem.CostOf(x);
        var margin = Margin * Tolerance * Math.Min(1, cost / tangent.Allowance);
        iterate.AimAt(1 - Math.Min(margin, (1 - insideRatio) / 2));
        LeastCost = Math.Max(LeastCost, LeastCostOf(tangent, 1));
        var gap = Math.Abs(cost - LeastCost) / cost;
        var excess = iterate.Ratio - 1;

        // The ratio is convex, so this far towards the inside point it is at most 1.
        var share = excess > 0 ? excess / (iterate.Ratio - insideRatio) : 0;
        var repaired = Lists.Of(x.Length, i => double.Lerp(x[i], inside[i], share));
        var isReached = excess <= 0 && gap <= Tolerance;
        if (isReached || Problem.CostOf(repaired) < Problem.CostOf(Best))
        {
            Best = repaired;
        }

        return new SdpProgress(0, cost, LeastCost, excess > 0 ? Math.Max(excess, 2 * Tolerance) : 0, 0, gap);
    }
}

/// <summary>The least multiple of the bound within the spending limits, or any that is below some good enough one.</summary>
internal sealed class LeastRatioGoal(ScheduleSubproblem problem, double tolerance, double enough) : ScheduleGoal(problem, tolerance)
{
    // Where money is left, the cost has no bound to meet, and the ratio is sought so many times as accurately instead.
    private const double Sharpening = 100;

    /// <summary>No precisions within the limits have a lower ratio.</summary>
    public double LeastRatio { get; private set; }

    public override bool SeeksScale => true;

    public override SdpProgress Judge(ScheduleIterate iterate, Tangent tangent)
    {
        if (iterate.Ratio < Ratio)
        {
            Best = iterate.Precisions;
            Ratio = iterate.Ratio;
        }

        LeastRatio = Math.Max(LeastRatio, LeastScaleOf(tangent));
        LeastCost = Math.Max(LeastCost, LeastCostOf(tangent, Ratio));
        var gap = 1 - (LeastRatio / Ratio);
        var ofTheCost = 1 - (LeastCost / Problem.CostOf(Best));
        return new SdpProgress(0, Ratio, LeastRatio, 0, 0, Ratio < enough ? 0 : Math.Min(Sharpening * gap, Math.Max(gap, 2 * ofTheCost)));
    }
}
