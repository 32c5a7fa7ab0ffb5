namespace Acuity.Design;

/// <summary>
/// The solution of the Riccati equation for some readings. A rise δ in one sensor's precision takes about w·D from it, where D is that
/// sensor's gradient and w = 1/(1/δ + hᵀD h/hᵀP h). That is exact for a small rise, and for a filter without memory.
/// </summary>
internal sealed class SteadyStatePosterior : FilterPosterior
{
    private const double Rounding = 1e-16;

    // The share of a gradient that an estimate may leave out.
    private const double GradientTolerance = 1e-4;

    private readonly LinearScenario scenario;
    private readonly Selection read;
    private readonly Lazy<SteadyState?> steady;
    private readonly Lazy<SteadyState?> guide;
    private Gradients? gradients;

    public SteadyStatePosterior(LinearScenario scenario, Selection read)
        : base(scenario, read)
    {
        this.scenario = scenario;
        this.read = read;
        steady = new(() => SteadyState.Of(scenario.System, scenario.Finite(read)), LazyThreadSafetyMode.PublicationOnly);
        SteadyState? Faintly() => SteadyState.Of(scenario.System, scenario.Finite(scenario.WithFaintSensors(read)));
        guide = new(() => steady.Value ?? Faintly(), LazyThreadSafetyMode.PublicationOnly);
    }

    public override Dense? Covariance => steady.Value?.Posterior;

    /// <summary>Rounding adds up over the filter's memory, and a target may be a small difference of large states.</summary>
    public override double RoundingError
    {
        get
        {
            if (steady.Value is not { } solution)
            {
                return 0;
            }

            var deviations = Array.ConvertAll(solution.Posterior.Diagonal(), variance => Math.Sqrt(Math.Abs(variance)));
            var sizes = scenario.Targets.Whitened.Clone().ScaleRows(deviations).SquaredColumnNorms();
            var size = scenario.Targets.Criterion == Criterion.Total ? sizes.Sum() : sizes.Max();
            var doubt = Rounding * solution.Loop.Amplification * size;
            return doubt <= Design.Ratios.Undecided * Ratio ? 0 : doubt;
        }
    }

    public override bool IsExact => true;

    public override int[] GrowingStates => field ??= steady.Value is null ? Modes.Unseen(scenario.System, read.Sensors) : [];

    private LimitedValues? Guide => field ??= guide.Value is { } solution ? scenario.Targets.Limited(solution.Posterior) : null;

    /// <summary>How fast the sum of the variances along some directions falls with each sensor's precision.</summary>
    public static double[] Gains(SteadyState steady, Dense sensors, Dense directions) =>
        FilterTargets.Variances(Product.Of(steady.Posterior, sensors), steady.Loop.Adjoint(Product.Outer(directions)));

    public override double ExcessOver(double level) => Guide?.ExcessOver(level) ?? Limits.Magnitude;

    public override double[] Excesses(double[] rises, double level)
    {
        if (Guide is not { } limited)
        {
            return Lists.Of(rises.Length, _ => Limits.Magnitude);
        }

        gradients ??= FindGradients(guide.Value!, limited);
        var saturations = gradients.Saturations;
        var weights = Lists.Of(rises.Length, i => rises[i] > 0 && saturations[i] > 0 ? 1 / ((1 / rises[i]) + saturations[i]) : 0);
        var excesses = new double[rises.Length];
        foreach (var k in Lists.Where(limited.Values.Length, k => limited.Values[k] > level))
        {
            RankOne.AddPositiveParts(limited.Values[k] - level, weights, gradients.Roots.Column(k), excesses);
        }

        return excesses;
    }

    public override Cut Separating()
    {
        if (steady.Value is not { } solution || !read.Precisions.All(double.IsFinite))
        {
            return new Cut(new double[scenario.Variances.Length], 0);
        }

        var gains = Gains(solution, scenario.System.Sensors, Guide!.Worst());
        return new Cut(gains, Ratio - RoundingError - 1 + Vectors.Dot(gains.Pick(read.Sensors), read.Precisions));
    }

    private Gradients FindGradients(SteadyState solution, LimitedValues limited)
    {
        var sensors = scenario.System.Sensors;
        var all = SensorGradients.Of(solution, sensors, GradientTolerance);
        var gains = all.Along(limited.Directions).Diagonals().Transpose();
        var roots = limited.Values.Length == 1 ? new Dense(gains.RowSums(), gains.Rows, 1) : gains;
        foreach (ref var gain in roots.Values)
        {
            gain = Math.Sqrt(gain);
        }

        var variances = FilterTargets.Variances(sensors, solution.Posterior);
        var own = all.AlongEachOwn(sensors);
        return new Gradients(roots, Lists.Of(own.Length, sensor => variances[sensor] > 0 ? own[sensor] / variances[sensor] : 0));
    }

    /// <param name="Roots">The root of each limited value's gradient: one row a sensor.</param>
    /// <param name="Saturations">hᵀD h/hᵀP h for each sensor.</param>
    private sealed record Gradients(Dense Roots, double[] Saturations);
}
