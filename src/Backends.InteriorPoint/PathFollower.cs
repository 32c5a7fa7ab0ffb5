namespace Acuity.Backends.InteriorPoint;

/// <summary>The main loop.</summary>
internal sealed class PathFollower(Iterate iterate, Stopping stopping, IProgress<SdpProgress>? progress)
{
    // A step goes this share of the way to the boundary, and up to so much more after a long predictor. The way is found to these
    // accuracies, for the predictor and for the step.
    private const double LeastFraction = 0.9;
    private const double ExtraFraction = 0.09;
    private const double PredictorAccuracy = 0.05;
    private const double StepAccuracy = 0.01;

    // The defect of a direction may be this share of the dual residual, so that it does not hold that residual up.
    private const double DefectShare = 0.1;

    // The steps of refinement without gain, in what could be the last iteration and in any other.
    private const int LastRefinement = 40;
    private const int UsualRefinement = 6;

    // The iterations without a better point before a stall, near the optimum and far from it.
    private const int PatienceWhenNear = 8;
    private const int PatienceWhenFar = 60;

    // A stall at an error below this is "inaccurate", not a failure.
    private const double Near = 1e-3;

    private readonly NewtonSystem newton = new(iterate);
    private readonly Stepper stepper = new(iterate);
    private readonly BestIterate best = new(iterate);

    public SdpSolution Run()
    {
        for (var iteration = 0; ; iteration++)
        {
            var measured = iterate.Measure(iteration);
            best.Offer(measured);
            progress?.Report(measured);
            if (iterate.Infeasibility(measured) is { } infeasible)
            {
                best.Keep(measured);
                return best.ToSolution(infeasible, iteration);
            }

            if (Termination(measured) is { } status)
            {
                return best.ToSolution(status, iteration);
            }

            if (!newton.TryFactor() || !TryAdvance(measured))
            {
                return best.ToSolution(Stall(), iteration);
            }
        }
    }

    private SdpStatus? Termination(SdpProgress measured)
    {
        // Far from the optimum the error may rise for long, as it does on the way to a certificate.
        var patience = best.Quality.Error < Near ? PatienceWhenNear : PatienceWhenFar;
        return measured.Error <= stopping.Tolerance ? SdpStatus.Optimal
            : !double.IsFinite(measured.Error) || measured.Iteration - best.Quality.Iteration > patience ? Stall()
            : stopping.LimitReached(measured.Iteration);
    }

    private SdpStatus Stall() => best.Quality.Error < Near ? SdpStatus.Inaccurate : SdpStatus.Stalled;

    private bool TryAdvance(SdpProgress measured)
    {
        newton.Predict();
        var predicted = stepper.Longest(fraction: 1, accuracy: PredictorAccuracy);

        // Mehrotra's rule, made more cautious when the predictor's step is short.
        var exponent = Math.Max(1, 3 * predicted.Shorter * predicted.Shorter);
        var centring = Math.Min(1, Math.Pow(stepper.ComplementarityAfter(predicted) / iterate.Complementarity, exponent));
        var allowedDefect = iterate.CostSize * Math.Max(DefectShare * stopping.Tolerance, DefectShare * measured.DualResidual);

        // A long refinement pays only where this one step could end the solve.
        var patience = measured.Error < 4 * stopping.Tolerance ? LastRefinement : UsualRefinement;
        newton.Correct(centring * iterate.Complementarity / iterate.Order, allowedDefect, patience);

        return stepper.TryTake(
            stepper.Longest(LeastFraction + (ExtraFraction * predicted.Shorter), accuracy: StepAccuracy), newton.Direction);
    }
}
