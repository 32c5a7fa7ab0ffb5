namespace Acuity.Backends.Admm;

internal sealed class PenaltyRule(Splitting splitting)
{
    private double sum;
    private int count;
    private int next = 10;
    private int changes;

    public bool TryAdapt(int iteration)
    {
        if (iteration % 5 != 0 || iteration == 0)
        {
            return false;
        }

        var (slack, negative, primal, dual) = splitting.Sizes();
        var wanted = Tune.Mode == 0 ? Tune.K * negative / slack : Tune.Mode == 1 ? Tune.K * primal / dual : Math.Sqrt(Tune.K * negative / slack * primal / dual);
        if (!double.IsNaN(wanted))
        {
            sum += Math.Log(Math.Clamp(wanted, 0.1, 10));
            count++;
        }

        if (iteration < next || count == 0)
        {
            return false;
        }

        var factor = Math.Exp(sum / count);
        (sum, count, next) = (0, 0, iteration + (int)Math.Min(Tune.Every + (5 * changes), 10 + (iteration / 2)));
        if (factor < Tune.Thr && factor > 1 / Tune.Thr || splitting.Penalty * factor is > 1e12 or < 1e-12)
        {
            return false;
        }

        changes++;
        splitting.ScalePenalty(factor);
        return true;
    }
}
