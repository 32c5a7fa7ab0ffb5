namespace Acuity.Design;

/// <summary>The problem of a filter that runs from step to step: the error of each scenario must have a ratio of at most 1.</summary>
internal record FilterProblem(FilterScenario[] Scenarios, double[] Costs, double[] Caps) : PosedProblem(Costs, Caps)
{
    // Perfect sensors are only taken as nearly so, which may leave the ratio too high by up to this share.
    private const double ShortOfPerfect = 1e-5;

    // What higher precisions could still gain is taken as at most so many times the fall over the last such factor.
    private const double FallsToCome = 10;
    private const double Coarsening = 10;

    public static FilterProblem Of(DesignProblem problem, FilterScenario[] scenarios)
    {
        var count = problem.Prior.SensorCount;
        var posed = new FilterProblem(scenarios, Lists.Of(count, problem.Cost), [])
        {
            Layout = problem.Layout,
            FallibleDevices = problem.Failures > 0 ? problem.Layout.DeviceCount : 0,
        };
        return posed with { Caps = Lists.Of(count, sensor => posed.Variance(sensor) > 0 ? problem.MaxPrecision(sensor) : 0) };
    }

    /// <summary>The largest typical variance of what a sensor's device reads, in any scenario.</summary>
    public double Variance(int sensor) => Layout.LargestTied(sensor, each => Scenarios.Max(scenario => scenario.Variances[each]));

    /// <summary>The cap, or a precision that is as good as perfect.</summary>
    public double FiniteCap(int sensor) => Layout.LargestTied(sensor, each => Scenarios.Max(scenario => scenario.Finite(each, Caps[each])));

    public override double Ratio(Selection read) => Worst(read).Ratio;

    public override double BestRatio() => Ratio(Selection.Of(Caps));

    public override bool IsAttained(Selection read) => Ratio(read) <= 1;

    public override bool SurelyMeets(Selection read, double ratio) => ratio <= 1 && ratio + Worst(read).RoundingError <= 1;

    public override bool SurelyMisses(Selection read, double ratio) => SurelyMisses(Worst(read), read);

    public override Infeasibility? Obstacle()
    {
        var caps = Selection.Of(Caps);
        var atCaps = Worst(caps);
        if (!SurelyMisses(atCaps, caps) || IsStillFalling(atCaps))
        {
            return null;
        }

        var uncapped = Selection.Of(Array.ConvertAll(Caps, cap => cap > 0 ? double.PositiveInfinity : 0));
        var perfect = atCaps.Covariance is null ? atCaps : Worst(uncapped);
        var blamed = perfect.Ratio < 1 || perfect.Covariance is null ? atCaps : perfect;
        return new Infeasibility(atCaps.Ratio, Math.Min(atCaps.Ratio, perfect.Ratio), blamed.Uncovered())
        {
            GrowingStates = atCaps.GrowingStates,
            Step = blamed.WorstStep,
        };
    }

    public override int[] Uncovered(Selection read) => Worst(read).Uncovered();

    /// <summary>Over time, one sensor can tell of any number of directions.</summary>
    public override int FewestMore(Selection read) => 1;

    public override IEnumerable<IEffects> EffectsOf(Selection read) => Scenarios.Select(scenario => scenario.Given(read));

    /// <summary>Whether some precisions meet the bound, also after each of some losses.</summary>
    public bool Meets(double[] precisions, IReadOnlyList<int> losses)
    {
        var read = Selection.Of(precisions);
        var outcomes = losses.Select(lost => read.Where(sensor => DeviceOf(sensor) != lost)).Prepend(read);
        return outcomes.SelectMany(EffectsOf).All(posterior => posterior.Ratio <= 1);
    }

    /// <summary>The posterior in the scenario, and after the loss, where it is worst.</summary>
    public FilterPosterior Worst(Selection read) =>
        Outcomes(read).SelectMany(outcome => Scenarios.Select(scenario => scenario.Given(outcome.Left))).MaxBy(each => each.Ratio)!;

    private static bool SurelyMisses(FilterPosterior posterior, Selection read)
    {
        if (posterior.Covariance is null)
        {
            return posterior.GrowingStates.Length > 0;
        }

        var room = read.Precisions.All(double.IsFinite) ? Ratios.Undecided : ShortOfPerfect;
        return posterior.IsExact && posterior.Ratio - posterior.RoundingError > 1 + room;
    }

    /// <summary>Whether the error still falls so fast at the precisions that stand for perfect ones that higher ones might do.</summary>
    private bool IsStillFalling(FilterPosterior atCaps)
    {
        if (atCaps.Covariance is null || Caps.All(double.IsFinite))
        {
            return false;
        }

        var rougher = Lists.Of(SensorCount, sensor => double.IsFinite(Caps[sensor]) ? Caps[sensor] : FiniteCap(sensor) / Coarsening);
        return FallsToCome * (Ratio(Selection.Of(rougher)) - atCaps.Ratio) > atCaps.Ratio - 1;
    }
}
