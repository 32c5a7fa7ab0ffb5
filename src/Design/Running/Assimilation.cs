namespace Acuity.Design;

/// <summary>What the readings of one window really achieved. Each figure is worked out when it is first asked for.</summary>
public sealed class Assimilation
{
    private readonly WindowPlan plan;
    private readonly int[] used;
    private readonly double[] readings;

    internal Assimilation(WindowPlan plan, IReadOnlyList<double> readings, IReadOnlyList<double> precisions)
    {
        this.plan = plan;
        this.readings = [.. readings];
        Precisions = Lists.Of(readings.Count, sensor => double.IsNaN(readings[sensor]) ? 0 : precisions[sensor]);
        used = Lists.Where(readings.Count, sensor => Precisions[sensor] > 0);
        Ignored = Lists.Where(readings.Count, sensor => Precisions[sensor] == 0 && !double.IsNaN(readings[sensor]));
        Missing = Lists.Where(readings.Count, sensor => Precisions[sensor] == 0 && plan.Precisions[sensor] > 0);
    }

    /// <summary>The window's number, from 1.</summary>
    public int Cycle => plan.Cycle;

    /// <summary>The precision at which each reading was used; 0 for none.</summary>
    public IReadOnlyList<double> Precisions { get; }

    /// <summary>The sensors that were planned, but gave no reading.</summary>
    public IReadOnlyList<int> Missing { get; }

    /// <summary>The sensors that gave a reading which had no precision, and so was not used.</summary>
    public IReadOnlyList<int> Ignored { get; }

    /// <summary>
    /// The posterior over the bound with the readings that came, in the filter's own scenario and with no further failure.
    /// </summary>
    public double Ratio => KeptRatio.Value;

    /// <summary>Each reading less its forecast, in standard deviations of that difference; NaN where none was used.</summary>
    public IReadOnlyList<double> NormalizedInnovations => field ??= Normalize();

    /// <summary>
    /// The innovations' squared Mahalanobis length over their number; null without readings. It averages 1 while the filter is sound,
    /// and stays well above 1 once it has lost track. Under a local analysis it is the mean square of the normalised innovations.
    /// </summary>
    public double? InnovationScore => KeptScore.Value;

    private Boxed<double> KeptRatio => field ??= new(Posterior.Ratio(plan.Problem with { OtherScenarios = [], Failures = 0 }, Precisions));

    private Boxed<double?> KeptScore => field ??= new(Score(used));

    private bool HasCovariances => ErrorModel.Own(plan.Forecast.Prior)?.Has(Ability.Covariances) != false;

    /// <summary>The same for an even sample of at most so many readings, which moves on with each window. It too averages 1.</summary>
    internal (double? Score, int Readings) SampledScore(int most)
    {
        if (used.Length <= most)
        {
            return (InnovationScore, used.Length);
        }

        var stride = (used.Length + most - 1) / most;
        var sample = used.Where((_, k) => (k + Cycle) % stride == 0).ToArray();
        return (Score(sample), sample.Length);
    }

    /// <summary>Each reading's innovation given those before it, over its standard deviation; NaN where none was used.</summary>
    internal double[] WhitenedInnovations()
    {
        var all = Lists.Of(readings.Length, _ => double.NaN);
        foreach (var (k, innovation) in (Whitened(used) ?? []).Index())
        {
            all[used[k]] = innovation;
        }

        return all;
    }

    /// <summary>Has a filter analyse the readings, and checks what it returns.</summary>
    internal StateEstimate Analyze(IFilter filter, Random random) =>
        ExtensionChecks.Estimate(WithIndependentNoise(filter, random), plan.Forecast.Prior.StateCount, filter);

    /// <summary>A filter knows only independent noise, so a noise floor is put into that form.</summary>
    private StateEstimate WithIndependentNoise(IFilter filter, Random random)
    {
        var forecast = plan.Forecast;
        var floor = plan.Problem.NoiseFloor;
        if (floor?.Covariance is null || used.Length == 0)
        {
            double Effective(int sensor) => floor is null ? Precisions[sensor] : 1 / (floor.Variance(sensor) + (1 / Precisions[sensor]));
            return filter.Analyze(forecast, readings, Lists.Of(readings.Length, Effective), random);
        }

        Require.That(HasCovariances, NoiseFloor.Place, $"is a covariance, but a local analysis takes only independent errors");

        // With L Lᵀ the noise's covariance, the readings times L⁻¹ have independent noise of variance 1.
        var root = ReadingNoise.Root(floor, used, Precisions.Pick(used));
        var innovations = Innovations(used);
        Triangular.Solve(root, innovations);
        var decorrelated = forecast with
        {
            Prior = Decorrelate(forecast.Prior, root),
            Anomalies = Decorrelate(forecast.Anomalies, root),
            MeasurementMean = Vector<double>.Build.Dense(readings.Length),
            SensorAngles = [],
        };
        double[] Spread(double[] ofUsed) => new Selection(used, ofUsed).Spread(readings.Length);
        return filter.Analyze(decorrelated, Spread(innovations), Spread(Array.ConvertAll(used, _ => 1.0)), random);
    }

    private JointPrior Decorrelate(JointPrior prior, Dense root)
    {
        var rows = Dense.Of(prior.MeasurementFactor).PickRows(used);
        Triangular.SolveLeft(root, rows);
        return prior.WithFactors(prior.StateFactor, rows.SpreadRows(used, prior.SensorCount).ToMatrix());
    }

    private double[] Innovations(int[] sensors)
    {
        var forecast = plan.Forecast;
        var all = Vector<double>.Build.Dense(readings.Length, i => Precisions[i] > 0 ? readings[i] - forecast.MeasurementMean[i] : 0);
        return all.Wrapped(forecast.SensorAngles).ToArray().Pick(sensors);
    }

    private double? Score(int[] sensors) => Whitened(sensors) is { } whitened ? Vectors.SquaredNorm(whitened) / sensors.Length : null;

    /// <summary>L⁻¹ times the innovations, where L Lᵀ is their covariance, or its diagonal if only that has a meaning.</summary>
    private double[]? Whitened(int[] sensors)
    {
        if (sensors.Length > 0 && !HasCovariances)
        {
            return NormalizedInnovations.Pick(sensors);
        }

        var innovations = Innovations(sensors);
        var root = new Dense(sensors.Length, sensors.Length);
        if (sensors.Length == 0 || !Cholesky.TryFactorShifted(InnovationCovariance(sensors), root))
        {
            return null;
        }

        Triangular.Solve(root, innovations);
        return innovations;
    }

    private Dense InnovationCovariance(int[] sensors)
    {
        var noise = ReadingNoise.Root(plan.Problem.NoiseFloor, sensors, Precisions.Pick(sensors));
        return Product.Outer(Dense.Of(plan.Forecast.Prior.MeasurementFactor).PickRows(sensors).Beside(noise));
    }

    private double[] Normalize()
    {
        var variances = Dense.Of(plan.Forecast.Prior.MeasurementFactor).SquaredRowNorms();
        var normalized = Lists.Of(readings.Length, _ => double.NaN);
        foreach (var (k, innovation) in Innovations(used).Index())
        {
            var sensor = used[k];
            var noise = ReadingNoise.Variance(plan.Problem.NoiseFloor, sensor, Precisions[sensor]);
            normalized[sensor] = innovation / Math.Sqrt(variances[sensor] + noise);
        }

        return normalized;
    }
}
