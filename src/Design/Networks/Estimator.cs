namespace Acuity.Design;

/// <summary>The estimate of every target from one row of readings.</summary>
/// <param name="Values">The estimates. NaN for a state of which nothing is known.</param>
/// <param name="Deviations">The standard deviation of each one's error.</param>
public sealed record TargetEstimate(IReadOnlyList<double> Values, IReadOnlyList<double> Deviations);

/// <summary>Uses a network: it turns new readings into estimates of the targets, by the gain that the design assumed.</summary>
public sealed class Estimator
{
    // Gains are kept for so many values, over all patterns of gaps.
    private const int MostKeptValues = 20_000_000;

    private readonly Observables observables;
    private readonly IReadOnlyList<double> precisions;
    private readonly int[] used;
    private readonly double[] targetMeans;
    private readonly double[] sensorMeans;
    private readonly int[] unknown;

    // Where the field's mean is unknown: by how much each target rises when all states rise by 1.
    private readonly double[]? levels;
    private readonly System.Collections.Concurrent.ConcurrentDictionary<int[], Gain> gains = new(SameItems.Instance);

    /// <summary>Creates the estimator for a problem's first scenario. Where that prior has no means, they are taken as 0.</summary>
    /// <param name="problem">The problem, with its targets and noise floor.</param>
    /// <param name="precisions">The precision of every sensor, with what is installed.</param>
    public Estimator(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        problem.Check();
        var exact = ErrorModel.Of(problem).ExactAt(problem, precisions);
        ErrorModel.Of(exact).Demand(Ability.OneUpdate);
        var prior = exact.Prior;
        ProblemChecks.CheckPrecisions(prior, precisions);
        Require.That(precisions.All(double.IsFinite), "precisions", $"must be finite");
        this.precisions = [.. precisions];
        observables = Whitening.Observe(prior, problem.Targets, problem.NoiseFloor);
        used = Lists.Where(precisions.Count, sensor => precisions[sensor] > 0);
        sensorMeans = [.. prior.MeasurementMeans ?? new double[prior.SensorCount]];
        unknown = problem.Targets is null ? [.. prior.UnknownStates] : [];

        var means = new Dense(Lists.Of(prior.StateCount, state => prior.StateMeans?[state] ?? 0), prior.StateCount, 1);
        foreach (var state in prior.UnknownStates)
        {
            means[state, 0] = 0;
        }

        targetMeans = (problem.Targets is null ? means : Whitening.TargetRows(means, problem.Targets)).Values.ToArray();
        if (prior.Hints.HasVagueLevel)
        {
            levels = problem.Targets?.Weights?.RowSums().ToArray() ?? Lists.Of(targetMeans.Length, _ => 1.0);
        }
    }

    /// <summary>Estimates the targets.</summary>
    /// <param name="readings">One for each sensor. NaN is a gap, and those of sensors that are not in use are ignored.</param>
    public TargetEstimate Estimate(IReadOnlyList<double> readings)
    {
        ArgumentNullException.ThrowIfNull(readings);
        Require.Size(readings.Count, precisions.Count, "readings", "values");
        var read = Array.FindAll(used, sensor => !double.IsNaN(readings[sensor] + sensorMeans[sensor]));
        var innovations = Array.ConvertAll(read, sensor => readings[sensor] - sensorMeans[sensor]);
        Require.That(Require.FirstUnusable(innovations) < 0, "readings", $"must be finite, or NaN for a gap");
        if ((long)gains.Count * targetMeans.Length * (used.Length + 1) > MostKeptValues)
        {
            gains.Clear();
        }

        var gain = gains.GetOrAdd(read, sensors => Gain.Of(observables, Selection.Of(sensors, precisions)));
        double[] values = [.. targetMeans];
        if (levels is not null && read.Length > 0)
        {
            // The level is vague but not infinitely so. Starting it among the readings keeps it from pulling them towards 0.
            var level = innovations.Average();
            Vectors.Add(level, levels, values);
            innovations = Array.ConvertAll(innovations, innovation => innovation - level);
        }

        Product.AddTo(1, gain.Matrix, innovations, values);
        var deviations = Array.ConvertAll(gain.Variances, Math.Sqrt);
        foreach (var state in levels is not null && read.Length == 0 ? Lists.Indices(values.Length) : unknown)
        {
            values[state] = double.NaN;
            deviations[state] = double.NaN;
        }

        return new TargetEstimate(values, deviations);
    }
}
