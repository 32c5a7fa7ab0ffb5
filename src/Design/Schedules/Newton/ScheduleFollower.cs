namespace Acuity.Design;

/// <summary>The primal-dual interior-point method for a schedule, with Mehrotra's predictor-corrector and a working set.</summary>
internal sealed class ScheduleFollower(ScheduleIterate iterate, ScheduleGoal goal, SolveContext? context, Action<SdpProgress> report)
{
    private const int MostIterations = 150;

    // So many iterations without a smaller error mean that rounding has the upper hand.
    private const int Patience = 20;

    // A step goes this share of the way to the boundary.
    private const double StepShare = 0.95;

    // The gap aims at no less than this share of itself, since the band leaves the residuals about as much; and at no more than that.
    private const double LeastCentring = 0.03;
    private const double MostCentring = 0.5;

    // The limits are curved, so their residuals fall more slowly than the gap could. The gap counts as at least this share of them.
    private const double GapPerInfeasibility = 0.1;

    // A reading leaves the band with this share of its influence to come. After so many iterations, the share halves at each.
    private const double Faded = 0.03;
    private const int IterationsOnANarrowBand = 20;

    // Variables leave the working set once the error is below this.
    private const double ErrorToDrop = 0.3;

    public (SdpStatus Status, int Iterations) Run()
    {
        var least = double.PositiveInfinity;
        var lastGain = 0;
        for (var iteration = 0; ; iteration++)
        {
            if (iterate.Measure() is not { } tangent)
            {
                return (SdpStatus.Stalled, iteration);
            }

            var quality = goal.Judge(iterate, tangent) with { Iteration = iteration };
            report(quality);
            if (quality.Error < least)
            {
                least = quality.Error;
                lastGain = iteration;
            }

            if (Ending(quality, iteration, iteration - lastGain) is { } status)
            {
                return (status, iteration);
            }

            var mayDrop = quality.Error < ErrorToDrop && quality.Gap > goal.Tolerance;
            var isSound = !iterate.ReviseTheWorkingSet(mayDrop) || iterate.Measure() is not null;
            var faded = Math.ScaleB(Faded, -Math.Max(0, iteration - IterationsOnANarrowBand));
            if (!isSound || !iterate.TryFactor(faded) || !TryStep())
            {
                return (SdpStatus.Stalled, iteration);
            }
        }
    }

    private SdpStatus? Ending(SdpProgress quality, int iteration, int idle) => (quality.Error <= goal.Tolerance, context?.IsStopped) switch
    {
        (true, _) => SdpStatus.Optimal,
        (_, true) => SdpStatus.Cancelled,
        _ when iteration >= MostIterations => SdpStatus.IterationLimit,
        _ when idle > Patience => SdpStatus.Stalled,
        _ => null,
    };

    private bool TryStep()
    {
        var predictor = iterate.Direction(0, null, 0);
        var predicted = Math.Min(1, iterate.Reach(predictor));
        var centring = Math.Clamp((1 - predicted) * (1 - predicted), LeastCentring, MostCentring);
        var gap = Math.Max(iterate.Gap, GapPerInfeasibility * iterate.PrimalInfeasibility);
        var step = iterate.Direction(centring * gap / iterate.PairCount, predictor, predicted);
        return iterate.TryMove(step, Math.Min(1, StepShare * iterate.Reach(step)));
    }
}
