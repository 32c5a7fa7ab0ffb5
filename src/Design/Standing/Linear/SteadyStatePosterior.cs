namespace Acuity.Design;

/// <summary>
/// The solution of the Riccati equation for some readings. A rise δ in one sensor's precision takes about w·D from it, where D is that
/// sensor's slope and w = 1/(1/δ + hᵀD h/hᵀP h). That is exact for a small rise, and for a filter without memory.
/// </summary>
internal sealed class SteadyStatePosterior : StandingPosterior
{
    private const double Rounding = 1e-16;

    // The share of a slope that an estimate may leave out.
    private const double SlopeTolerance = 1e-4;

    // Where the filter never settles, a search is guided by one that also has every other sensor at this signal-to-noise ratio.
    private const double Faint = 1e-6;

    private readonly LinearScenario scenario;
    private readonly Selection read;
    private readonly Lazy<SteadyState?> settled;
    private readonly Lazy<SteadyState?> guide;
    private Slopes? slopes;

    public SteadyStatePosterior(LinearScenario scenario, Selection read)
        : base(scenario, read)
    {
        this.scenario = scenario;
        this.read = read;
        settled = new(() => SteadyState.Of(scenario.System, scenario.Finite(read)), LazyThreadSafetyMode.PublicationOnly);
        guide = new(() => settled.Value ?? SteadyState.Of(scenario.System, WithFaintSensors()), LazyThreadSafetyMode.PublicationOnly);
    }

    public override Dense? Covariance => settled.Value?.Posterior;

    /// <summary>Rounding adds up over the filter's memory, and a target may be a small difference of large states.</summary>
    public override double RoundingError
    {
        get
        {
            if (settled.Value is not { } solution)
            {
                return 0;
            }

            var deviations = Array.ConvertAll(solution.Posterior.Diagonal(), variance => Math.Sqrt(Math.Abs(variance)));
            var sizes = scenario.Targets.Whitened.Clone().ScaleRows(deviations).SquaredColumnNorms();
            var size = scenario.Targets.Criterion == Criterion.Total ? sizes.Sum() : sizes.Max();
            var doubt = Rounding * solution.Loop.Memory * size;
            return doubt <= Design.Ratios.Undecided * Ratio ? 0 : doubt;
        }
    }

    public override bool IsExact => true;

    public override int[] GrowingStates => field ??= settled.Value is null ? Modes.Unseen(scenario.System, read.Sensors) : [];

    private LimitedValues? Guide => field ??= guide.Value is { } solution ? scenario.Targets.Judge(solution.Posterior) : null;

    /// <summary>How fast the sum of the variances along some directions falls with each sensor's precision.</summary>
    public static double[] Gains(SteadyState settled, Dense sensors, Dense directions) =>
        StandingTargets.Variances(Product.Of(settled.Posterior, sensors), settled.Loop.Adjoint(Product.Outer(directions)));

    public override double ExcessOver(double level) => Guide?.ExcessOver(level) ?? Limits.Magnitude;

    public override double[] Excesses(double[] rises, double level)
    {
        if (Guide is not { } limited)
        {
            return Lists.Of(rises.Length, _ => Limits.Magnitude);
        }

        slopes ??= FindSlopes(guide.Value!, limited);
        var saturations = slopes.Saturations;
        var weights = Lists.Of(rises.Length, i => rises[i] > 0 && saturations[i] > 0 ? 1 / ((1 / rises[i]) + saturations[i]) : 0);
        var excesses = new double[rises.Length];
        foreach (var k in Lists.Where(limited.Values.Length, k => limited.Values[k] > level))
        {
            RankOne.AddPositiveParts(limited.Values[k] - level, weights, slopes.Roots.Column(k), excesses);
        }

        return excesses;
    }

    public override Cut Separating()
    {
        if (settled.Value is not { } solution || !read.Precisions.All(double.IsFinite))
        {
            return new Cut(new double[scenario.Variances.Length], 0);
        }

        var gains = Gains(solution, scenario.System.Sensors, Guide!.Worst());
        return new Cut(gains, Ratio - RoundingError - 1 + Vectors.Dot(gains.Pick(read.Sensors), read.Precisions));
    }

    private double[] WithFaintSensors()
    {
        var variances = scenario.Variances;
        var precisions = scenario.Finite(read);
        return Lists.Of(variances.Length, sensor => variances[sensor] > 0 ? Math.Max(precisions[sensor], Faint / variances[sensor]) : 0);
    }

    private Slopes FindSlopes(SteadyState solution, LimitedValues limited)
    {
        var sensors = scenario.System.Sensors;
        var all = SensorGradients.Of(solution, sensors, SlopeTolerance);
        var gains = all.Along(limited.Directions).Diagonals().Transpose();
        var roots = limited.Values.Length == 1 ? new Dense(gains.RowSums(), gains.Rows, 1) : gains;
        foreach (ref var gain in roots.Values)
        {
            gain = Math.Sqrt(gain);
        }

        var variances = StandingTargets.Variances(sensors, solution.Posterior);
        var own = all.AlongEachOwn(sensors);
        return new Slopes(roots, Lists.Of(own.Length, sensor => variances[sensor] > 0 ? own[sensor] / variances[sensor] : 0));
    }

    /// <param name="Roots">The root of each limited value's slope: one row a sensor.</param>
    /// <param name="Saturations">hᵀD h/hᵀP h for each sensor.</param>
    private sealed record Slopes(Dense Roots, double[] Saturations);
}
