namespace Acuity.Design;

/// <summary>The Kalman update of one scenario by some readings. Each part is worked out when it is first asked for.</summary>
internal abstract class Update(WhitenedScenario scenario, Selection read)
{
    public WhitenedScenario Scenario => scenario;

    public Selection Read => read;

    /// <summary>The posterior variance of each whitened target.</summary>
    public double[] TargetVariances => field ??= FindTargetVariances();

    /// <summary>The posterior variance of what each sensor would read without noise.</summary>
    public double[] SensorVariances => field ??= FindSensorVariances();

    public double Ratio => KeptRatio.Value;

    /// <summary>The posterior covariance P of every sensor with some targets. A unit of precision takes P² from a variance.</summary>
    public abstract Dense Cross(int[] targets);

    /// <summary>Σⱼ weightⱼ·Pᵢⱼ² over some targets, for every sensor i.</summary>
    public abstract double[] Gains(int[] targets, double[] weights);

    /// <summary>Σⱼ Pᵢⱼ² over all targets.</summary>
    public double[] TotalGains => field ??= FindTotalGains();

    /// <summary>The same, to fewer digits where that is much quicker. It may guide a choice, but not prove a cost.</summary>
    public virtual double[] RoughTotalGains => TotalGains;

    private Boxed<double> KeptRatio => field ??= new(Ratios.Snap(FindRatio()));

    /// <summary>How fast each sensor's precision lowers the variances or eigenvalues above a level, or else the worst.</summary>
    public virtual double[] GainsAbove(double level)
    {
        const int MostTargets = 64;
        if (scenario.Criterion == Criterion.Total)
        {
            return TotalGains;
        }

        var least = Math.Min(level, TargetVariances.Max());
        var above = Lists.Where(TargetVariances.Length, target => TargetVariances[target] >= least);
        int[] targets = [.. DiversePicks.Pick(scenario.Targets, above, TargetVariances, MostTargets)];
        return Gains(targets, Array.ConvertAll(targets, _ => 1.0));
    }

    protected abstract double[] FindTargetVariances();

    protected abstract double[] FindSensorVariances();

    protected virtual double[] FindTotalGains() => Gains(scenario.AllTargets, Array.ConvertAll(scenario.AllTargets, _ => 1.0));

    protected virtual double FindRatio() => scenario.Criterion == Criterion.Total ? TargetVariances.Sum() : TargetVariances.Max();
}
