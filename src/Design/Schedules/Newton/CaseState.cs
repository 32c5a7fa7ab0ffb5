namespace Acuity.Design;

/// <summary>Some columns of the Newton matrix's lower triangle: the first of those of some variables, which may repeat.</summary>
internal sealed record NewtonPanel(int[] Variables, Dense Columns);

/// <summary>One case at the present precisions: its filter, and its limit at each step.</summary>
internal sealed class CaseState
{
    public CaseState(ScheduleCase of, KalmanPass pass)
    {
        Case = of;
        Pass = pass;
        var schedule = of.Scenario.System.Schedule;
        LimitAt = Lists.Of(schedule.Steps, step => step + 1 >= schedule.From ? StepLimit.Of(of.Scenario.Targets) : null);
        Limits = [.. LimitAt.OfType<StepLimit>()];
    }

    public ScheduleCase Case { get; }

    public KalmanPass Pass { get; }

    /// <summary>Null at a step that is not under the bound.</summary>
    public StepLimit?[] LimitAt { get; }

    public StepLimit[] Limits { get; }

    /// <summary>The adjoints under the multipliers, as of the last tangent.</summary>
    public Dense[] Adjoints { get; private set; } = [];

    /// <summary>Runs the filter, and gives the ratio at the worst step.</summary>
    public double Evaluate(double[] x)
    {
        if (!Pass.TryRun(Case.Precisions(x)))
        {
            return double.PositiveInfinity;
        }

        foreach (var (limit, step) in LimitAt.Zip(Pass.Steps))
        {
            limit?.Evaluate(step.Posterior);
        }

        return Limits.Max(limit => limit.Ratio);
    }

    /// <summary>Adds the slopes of the variances that the multipliers weigh. It gives their sum, and what the bound allows that.</summary>
    public (double Sum, double Allowance) AddTangent(double[] gains)
    {
        var weighted = Array.ConvertAll(LimitAt, limit => limit?.Weighted());
        Adjoints = Pass.Adjoints(step => weighted[step]?.Directions);
        var byReading = Pass.Gains(Adjoints);
        for (var reading = 0; reading < byReading.Length; reading++)
        {
            if (Case.VariableOf[reading] >= 0)
            {
                gains[Case.VariableOf[reading]] += byReading[reading];
            }
        }

        return (weighted.Sum(each => each?.Sum ?? 0), weighted.Sum(each => each?.Allowance ?? 0));
    }

    /// <summary>The channels of a step that have a variable in the working set, and those variables.</summary>
    public (int[] Channels, int[] Variables) WorkingAt(int step, bool[] isWorking)
    {
        var count = Pass.System.Channels;
        var variables = new ArraySegment<int>(Case.VariableOf, step * count, count);
        var channels = Lists.Where(count, channel => variables[channel] >= 0 && isWorking[variables[channel]]);
        return (channels, variables.Pick(channels));
    }
}
