namespace Acuity.Backends.Admm;

/// <summary>The main loop.</summary>
internal sealed class FixedPointLoop(Splitting splitting, int memory, Stopping stopping, IProgress<SdpProgress>? progress)
{
    private const int MeasureEvery = 5;
    private const int CertifyEvery = 100;

    private readonly Anderson anderson = new(splitting.Problem.Length, (int)Math.Min(memory, Limits.Cells / splitting.Problem.Length));
    private readonly Certificates certificates = new(splitting.Problem);
    private readonly PenaltyRule penalty = new(splitting);
    private readonly double[] bestPrimal = new double[splitting.Primal.Length];
    private readonly double[] bestDual = new double[splitting.Problem.Length];
    private SdpProgress best = new(0, 0, 0, double.MaxValue, double.MaxValue, double.MaxValue);

    public SdpSolution Run()
    {
        for (var iteration = 0; ; iteration++)
        {
            splitting.Evaluate();
            var limit = splitting.Problem.IsUsable ? stopping.LimitReached(iteration) : SdpStatus.Stalled;
            if (limit is null && anderson.Rejects(splitting.Step))
            {
                anderson.Retreat(splitting.State);
                continue;
            }

            if ((iteration % MeasureEvery == 0 || limit is not null ? Review(iteration) ?? limit : null) is { } status)
            {
                return Finish(status, iteration);
            }

            if (iteration % MeasureEvery == 0 && penalty.TryAdapt(iteration))
            {
                anderson.Reset();
                continue;
            }

            anderson.Advance(splitting.State, splitting.Step);
        }
    }

    private SdpSolution Finish(SdpStatus status, int iterations)
    {
        Dense[] dual = [.. Enumerable.Range(0, splitting.Problem.BlockCount).Select(b => splitting.Problem.Block(bestDual, b))];
        var nearly = status == SdpStatus.IterationLimit && best.Error <= 10 * stopping.Tolerance;
        var solution = Answers.Of(nearly ? SdpStatus.Inaccurate : status, bestPrimal, dual, best, iterations);
        return solution with { Point = solution.Point with { Hint = splitting.RelativePenalty() } };
    }

    private SdpStatus? Review(int iteration)
    {
        var measured = splitting.Measure(iteration);
        if (!double.IsFinite(measured.Error))
        {
            return SdpStatus.Stalled;
        }

        progress?.Report(measured);
        if (measured.Error < best.Error)
        {
            best = measured;
            splitting.Primal.CopyTo(bestPrimal, 0);
            splitting.CopyDual(bestDual);
        }

        if (measured.Error <= stopping.Tolerance)
        {
            return SdpStatus.Optimal;
        }

        var isDue = iteration > 0 && iteration % CertifyEvery == 0;
        if (isDue && certificates.Find(splitting.Step, bestPrimal, bestDual) is { } certificate)
        {
            var (status, objective) = certificate;
            best = status == SdpStatus.PrimalInfeasible
                ? measured with { DualObjective = objective }
                : measured with { PrimalObjective = objective };
            return status;
        }

        return null;
    }
}
