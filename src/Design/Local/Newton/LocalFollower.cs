namespace Acuity.Design;

/// <summary>The primal-dual interior-point method for a local analysis, with Mehrotra's predictor-corrector.</summary>
internal sealed class LocalFollower(LocalProgram program, LocalIterate iterate, BackendCalls calls)
{
    private const int MostIterations = 200;

    // So many iterations without a smaller error mean that rounding has the upper hand.
    private const int Patience = 25;

    // The gap is closed to this share of the tolerance. The rest is room for setting idle sensors to 0.
    private const double Sharpening = 0.1;

    // A step goes this share of the way to the boundary. It aims at a gap between these shares of the present one.
    private const double StepShare = 0.95;
    private const double LeastCentring = 0.03;
    private const double MostCentring = 0.5;

    // The limits are curved, so what they lack falls more slowly than the gap could. The gap counts as at least this share of that.
    private const double GapPerResidual = 0.1;

    // The diagonal is raised by a share at the level of rounding, which grows by this factor whenever the matrix cannot be factored.
    private const double LeastShift = 1e-14;
    private const double ShiftGrowth = 100;

    private double shift = LeastShift;

    /// <summary>The highest lower bound so far.</summary>
    public double LowerBound { get; private set; }

    /// <summary>The cheapest precisions so far that meet every limit; null if there are none.</summary>
    public double[]? Feasible { get; private set; }

    public (SdpStatus Status, int Iterations) Run()
    {
        var least = double.PositiveInfinity;
        var lastGain = 0;
        for (var iteration = 0; ; iteration++)
        {
            iterate.Expand();
            var quality = Judge(iteration);
            calls.Progress?.Report(quality);
            calls.Reporter.ReportIfDue(() => Feasible is null ? null : program.CostOf(Feasible), LowerBound);
            if (quality.Error * quality.PrimalObjective < least)
            {
                least = quality.Error * quality.PrimalObjective;
                lastGain = iteration;
            }

            if (Ending(quality, iteration, iteration - lastGain) is { } status)
            {
                return (status, iteration);
            }

            if (!iterate.TryFactor(shift) || !TryStep(quality))
            {
                shift *= ShiftGrowth;
            }
        }
    }

    private SdpStatus? Ending(SdpProgress quality, int iteration, int idle) => calls switch
    {
        _ when quality.Error <= Sharpening * calls.GapTolerance => SdpStatus.Optimal,
        { IsStopped: true } => SdpStatus.Cancelled,
        _ when iteration >= MostIterations => SdpStatus.IterationLimit,
        _ when idle > Patience => SdpStatus.Stalled,
        _ => null,
    };

    /// <summary>The residual is about the share of the cost that it would take to make up what the limits lack.</summary>
    private SdpProgress Judge(int iteration)
    {
        var cost = program.CostOf(iterate.Added);
        var shortfalls = Array.ConvertAll(program.Limits.Values, value => Math.Max(0, 1 - value));
        var residual = Vectors.Dot(iterate.LimitMultipliers, shortfalls) / cost;
        if (residual == 0 && (Feasible is null || cost < program.CostOf(Feasible)))
        {
            Feasible = [.. iterate.Added];
        }

        LowerBound = Math.Max(LowerBound, program.LowerBound(iterate.Added, iterate.LimitMultipliers));
        return new SdpProgress(iteration, cost, LowerBound, residual, 0, Math.Abs(cost - LowerBound) / cost);
    }

    private bool TryStep(SdpProgress quality)
    {
        var products = new double[iterate.Slacks.Length];
        var predictor = iterate.Direction(products);
        var predicted = Math.Min(1, iterate.Reach(predictor));
        var centring = Math.Clamp((1 - predicted) * (1 - predicted), LeastCentring, MostCentring);
        var gap = Math.Max(iterate.Gap, GapPerResidual * quality.PrimalResidual * quality.PrimalObjective);
        Array.Fill(products, centring * gap / products.Length);
        Vectors.AddProduct(-1, predictor.Slacks, predictor.Multipliers, products);
        var step = iterate.Direction(products);
        var length = Math.Min(1, StepShare * iterate.Reach(step));
        if (!(length > 0))
        {
            return false;
        }

        iterate.Move(step, length);
        return true;
    }
}
