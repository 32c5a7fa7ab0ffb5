namespace Acuity.Design;

/// <summary>The error at each step under some readings. Its ratio and its covariance are those of the worst step.</summary>
internal sealed class SchedulePosterior : FilterPosterior
{
    // Rounding moves a ratio by about this share of it, times the amplification of a cycle's closed loop.
    private const double Rounding = 1e-15;

    private readonly ScheduleScenario scenario;
    private readonly Selection read;
    private readonly Lazy<Course?> course;

    public SchedulePosterior(ScheduleScenario scenario, Selection read)
        : base(scenario, read)
    {
        this.scenario = scenario;
        this.read = read;
        course = new(Follow, LazyThreadSafetyMode.PublicationOnly);
    }

    public override Dense? Covariance => course.Value?.WorstCovariance;

    public override int? WorstStep => course.Value?.WorstStep + 1;

    public override bool IsExact => true;

    public override double RoundingError
    {
        get
        {
            var share = Rounding * course.Value?.Amplification;
            return share > Design.Ratios.Undecided ? share.Value * Ratio : 0;
        }
    }

    public override int[] GrowingStates => field ??= Covariance is null && Schedule.IsPeriodic
        ? scenario.System.GrowingStates(scenario.ByReading(scenario.Finite(read)))
        : [];

    /// <summary>The ratio at every step, whether it is under the bound or not.</summary>
    public double[] RatioByStep =>
        Lists.Of(Schedule.Steps, step => course.Value is { } found ? Math.Max(0, found.Limited[step].Max()) : double.PositiveInfinity);

    private Schedule Schedule => scenario.System.Schedule;

    /// <summary>Each at its own worst step.</summary>
    public override double[] TargetVariances()
    {
        if (scenario.Run(read) is not { } pass)
        {
            return base.TargetVariances();
        }

        var byStep = Schedule.BoundedSteps.Select(step => FilterTargets.Variances(scenario.Targets.Given, pass.Steps[step].Posterior));
        return byStep.Aggregate((largest, next) => [.. largest.Zip(next, Math.Max)]);
    }

    public override double ExcessOver(double level)
    {
        var guide = course.Value ?? ((SchedulePosterior)scenario.Given(scenario.WithFaintSensors(read))).course.Value;
        return guide is null ? Limits.Magnitude : Schedule.BoundedSteps.Sum(step => RankOne.SumAbove(level, guide.Limited[step]));
    }

    public override double[] Excesses(double[] rises, double level)
    {
        var now = ExcessOver(level);
        return Lists.Of(rises.Length, sensor => rises[sensor] > 0 ? With(sensor, rises[sensor]).ExcessOver(level) : now);
    }

    public override Cut Separating()
    {
        var gains = new double[scenario.Variances.Length];
        if (course.Value is not { } found || !read.Precisions.All(double.IsFinite))
        {
            return new Cut(gains, 0);
        }

        var pass = scenario.Run(read)!;
        var worst = scenario.Targets.Limited(found.WorstCovariance).Worst();
        var byReading = pass.Gains(pass.Adjoints(step => step == found.WorstStep ? worst : null));
        foreach (var (reading, sensor) in scenario.SensorOfReading.Index().Where(each => each.Item >= 0))
        {
            gains[sensor] += byReading[reading];
        }

        return new Cut(gains, Ratio - RoundingError - 1 + Vectors.Dot(gains.Pick(read.Sensors), read.Precisions));
    }

    private Course? Follow()
    {
        if (scenario.Run(read) is not { } pass)
        {
            return null;
        }

        var limited = Array.ConvertAll(pass.Steps, step => scenario.Targets.Limited(step.Posterior).Values);
        var worst = Schedule.BoundedSteps.MaxBy(step => limited[step].Max());
        return new Course(limited, worst, pass.Steps[worst].Posterior, pass.Cycle?.Amplification ?? 1);
    }

    /// <summary>What is kept of a pass: the values that the bound limits at each step, and the covariance at the worst.</summary>
    private sealed record Course(double[][] Limited, int WorstStep, Dense WorstCovariance, double Amplification);
}
