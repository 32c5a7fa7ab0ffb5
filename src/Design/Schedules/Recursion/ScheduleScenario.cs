namespace Acuity.Design;

/// <summary>One model whose error is bounded at each step of a schedule, or of the cycle that mixed rates make.</summary>
/// <param name="system">The model, with each state in a unit of its own size.</param>
/// <param name="targets">The targets.</param>
/// <param name="sensorOfReading">The problem's sensor behind each reading, or −1 where its device is not due.</param>
/// <param name="variances">A typical variance of what each sensor reads.</param>
internal sealed class ScheduleScenario(TimeVaryingSystem system, FilterTargets targets, int[] sensorOfReading, double[] variances)
    : FilterScenario(targets, variances)
{
    public TimeVaryingSystem System => system;

    public int[] SensorOfReading => sensorOfReading;

    protected override double PosteriorSize => base.PosteriorSize + (system.Steps.Length * (Targets.Whitened.Columns + system.Channels));

    /// <summary>A value for each reading, from one for each sensor.</summary>
    public double[] ByReading(double[] values) => Array.ConvertAll(sensorOfReading, sensor => sensor < 0 ? 0 : values[sensor]);

    /// <summary>The square-root filter under some readings; null if its error has no bound.</summary>
    public KalmanPass? Run(Selection read)
    {
        var pass = new KalmanPass(system, usesRoots: true);
        return pass.TryRun(ByReading(Finite(read))) ? pass : null;
    }

    protected override FilterPosterior Unevaluated(Selection read) => new SchedulePosterior(this, read);
}
