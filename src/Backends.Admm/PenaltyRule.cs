namespace Acuity.Backends.Admm;

/// <summary>Moves the penalty towards equal primal and dual residuals, ever more rarely, so that ADMM converges.</summary>
internal sealed class PenaltyRule(Splitting splitting)
{
    // A change costs Anderson acceleration its history, so a small one is not worth making.
    private const double LeastChange = 2;
    private const double MostChange = 10;
    private const double Limit = 1e12;

    private double logSum;
    private int samples;
    private int nextReview = 10;
    private int changes;

    /// <summary>Takes a sample of the imbalance, and now and then acts on their geometric mean. True if the penalty changed.</summary>
    public bool TryAdapt(int iteration)
    {
        var imbalance = iteration > 0 ? splitting.Imbalance() : double.NaN;
        if (!double.IsNaN(imbalance))
        {
            logSum += Math.Log(Math.Clamp(imbalance, 1 / MostChange, MostChange));
            samples += 1;
        }

        if (iteration < nextReview || samples == 0)
        {
            return false;
        }

        var factor = Math.Exp(logSum / samples);
        logSum = 0;
        samples = 0;
        nextReview = iteration + Math.Min(25 + (5 * changes), 10 + (iteration / 2));
        var next = splitting.Penalty * factor;
        if (factor is < LeastChange and > 1 / LeastChange || (factor > 1 ? next > Limit : next < 1 / Limit))
        {
            return false;
        }

        changes++;
        splitting.ScalePenalty(factor);
        return true;
    }
}
