namespace Acuity.Design;

/// <summary>A schedule, or a network with mixed rates, as a running filter meets it: one step at a time, from step 0.</summary>
internal sealed class Timetable(DesignProblem problem, Schedule schedule)
{
    public Schedule Schedule => schedule;

    private int Channels => problem.Prior.DeviceCount;

    /// <summary>Null for a problem that is the same in every window.</summary>
    public static Timetable? Of(DesignProblem problem) =>
        ErrorModel.Of(problem).ScheduleOf(problem) is { } schedule ? new Timetable(problem, schedule) : null;

    /// <summary>The problem's sensor behind a channel at a step. A standing network has the same one at every step.</summary>
    public int SensorOf(int step, int channel) => ((step * Channels) + channel) % problem.Prior.SensorCount;

    /// <summary>A value for each channel at a step, from one for each sensor. It is 0 where a device is not due.</summary>
    public double[] At(int step, Func<int, double> value) =>
        Lists.Of(Channels, channel => problem.IsDueAt(channel, step + 1) ? value(SensorOf(step, channel)) : 0);

    public double[] At(int step, IReadOnlyList<double> values) => At(step, sensor => values[sensor]);

    /// <summary>The problem of one step by itself, on that step's forecast.</summary>
    public DesignProblem ProblemAt(int step, JointPrior forecast) => new(forecast, problem.Bound)
    {
        Targets = problem.Targets,
        Devices = problem.Devices,
        Costs = At(step, problem.DeviceCost),
        MaxPrecisions = At(step, problem.MaxPrecision),
        Installed = At(step, problem.InstalledPrecision),
        NoiseFloor = FloorAt(step),
        Failures = problem.Failures,
    };

    /// <summary>The same, with some precisions as its caps. Before the bound begins, its one target is 0, and so is its ratio.</summary>
    public DesignProblem Holding(IReadOnlyList<double> precisions, int step, JointPrior forecast)
    {
        double Cap(int sensor) => Math.Max(problem.InstalledPrecision(sensor), Math.Min(precisions[sensor], problem.MaxPrecision(sensor)));
        var held = ProblemAt(step, forecast) with { MaxPrecisions = At(step, Cap) };
        return step + 1 < schedule.From
            ? held with { Targets = Targets.Weighted(Matrix<double>.Build.Dense(1, forecast.StateCount)), Bound = Bound.Variance(1) }
            : held;
    }

    private NoiseFloor? FloorAt(int step) => problem.NoiseFloor is { Covariance: null } floor
        ? NoiseFloor.Independent(Lists.Of(Channels, channel => floor.Variance(SensorOf(step, channel))))
        : problem.NoiseFloor;
}
