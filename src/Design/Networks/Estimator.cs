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

    private readonly DesignProblem exact;
    private readonly Observables observables;
    private readonly IReadOnlyList<double> precisions;
    private readonly int[] used;
    private readonly double[] targetMeans;
    private readonly double[] sensorMeans;
    private readonly int[] unknown;

    // Where the field's mean is unknown: by how much each target rises when all states rise by 1.
    private readonly double[]? levels;
    private readonly System.Collections.Concurrent.ConcurrentDictionary<int[], IGain> gains = new(SameItems.Instance);

    /// <summary>Creates the estimator for a problem's first scenario. Where that prior has no means, they are taken as 0.</summary>
    /// <param name="problem">The problem, with its targets and noise floor.</param>
    /// <param name="precisions">The precision of every sensor, with what is installed.</param>
    public Estimator(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        problem.Check();
        exact = ErrorModel.Of(problem).ExactAt(problem, precisions);
        ErrorModel.Of(exact).Demand(Ability.OneUpdate);
        var prior = exact.Prior;
        ProblemChecks.CheckPrecisions(prior, precisions);
        Require.That(precisions.All(double.IsFinite), "precisions", $"must be finite");
        this.precisions = [.. precisions];
        observables = Whitening.Observe(prior, problem.Targets, problem.NoiseFloor);
        used = Lists.Where(precisions.Count, sensor => precisions[sensor] > 0);
        sensorMeans = [.. prior.MeasurementMeans ?? new double[prior.SensorCount]];
        unknown = problem.Targets is null ? [.. prior.UnknownStates] : [];
        targetMeans = TargetMeans(exact);
        if (prior.Hints.HasVagueLevel)
        {
            levels = problem.Targets?.Weights?.RowSums().ToArray() ?? Lists.Of(targetMeans.Length, _ => 1.0);
        }
    }

    /// <summary>
    /// Estimates the targets in each of some rows, as the command <c>estimate</c> does. For a design that was calibrated forwards, each
    /// station keeps near its own reading, and the standard deviations follow how surprising the rows have been.
    /// </summary>
    /// <param name="problem">The problem, with its targets and noise floor.</param>
    /// <param name="design">The design.</param>
    /// <param name="rows">In order of time, each as for <see cref="Estimate"/>. They are read as the estimates are asked for.</param>
    public static IEnumerable<TargetEstimate> Follow(DesignProblem problem, SensorDesign design, IEnumerable<IReadOnlyList<double>> rows)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(rows);
        return new Estimator(problem, design.Precisions).Follow(rows, design.Adaptation);
    }

    /// <summary>Estimates the targets.</summary>
    /// <param name="readings">One for each sensor. NaN is a gap, and those of sensors that are not in use are ignored.</param>
    public TargetEstimate Estimate(IReadOnlyList<double> readings)
    {
        Check(readings);
        var read = Array.FindAll(used, sensor => !double.IsNaN(readings[sensor] + sensorMeans[sensor]));
        var innovations = Array.ConvertAll(read, sensor => readings[sensor] - sensorMeans[sensor]);
        if ((long)gains.Count * targetMeans.Length * (used.Length + 1) > MostKeptValues)
        {
            gains.Clear();
        }

        var gain = gains.GetOrAdd(read, sensors => GainOf(Selection.Of(sensors, precisions)));
        double[] values = [.. targetMeans];
        if (levels is not null && read.Length > 0)
        {
            // The level is vague but not infinitely so. Starting it among the readings keeps it from pulling them towards 0.
            var level = innovations.Average();
            Vectors.Add(level, levels, values);
            innovations = Array.ConvertAll(innovations, innovation => innovation - level);
        }

        gain.AddTo(1, innovations, values);
        var deviations = Array.ConvertAll(gain.Variances, Math.Sqrt);
        return WithUnknown(levels is not null && read.Length == 0 ? Lists.Indices(values.Length) : unknown, values, deviations);
    }

    /// <summary>The expected value of each target, with 0 for a state of which nothing is known.</summary>
    internal static double[] TargetMeans(DesignProblem problem)
    {
        var prior = problem.Prior;
        var means = new Dense(Lists.Of(prior.StateCount, state => prior.StateMeans?[state] ?? 0), prior.StateCount, 1);
        foreach (var state in prior.UnknownStates)
        {
            means[state, 0] = 0;
        }

        return (problem.Targets is null ? means : Whitening.TargetRows(means, problem.Targets)).Values.ToArray();
    }

    /// <summary>Whether a prior has what an <see cref="Adaptation"/> needs: stations, each with a mean and a sensor of its own.</summary>
    internal static bool CanAdapt(JointPrior prior) => prior.Source.AreStatesPlaces && !prior.Hints.HasVagueLevel;

    internal IEnumerable<TargetEstimate> Follow(IEnumerable<IReadOnlyList<double>> rows, Adaptation? adaptation)
    {
        if (adaptation is null || !CanAdapt(exact.Prior))
        {
            return rows.Select(Estimate);
        }

        double[] OfTheUsed(IReadOnlyList<double> readings)
        {
            Check(readings);
            return readings.Pick(used);
        }

        TargetEstimate Finished(AdaptiveEstimate row) =>
            WithUnknown(unknown, row.Values, Lists.Of(row.Values.Length, target => row.Deviation(target, adaptation.Widening)));
        return new AdaptiveEstimator(exact, Selection.Of(precisions), adaptation.Limits).Follow(rows.Select(OfTheUsed)).Select(Finished);
    }

    private static TargetEstimate WithUnknown(int[] targets, double[] values, double[] deviations)
    {
        foreach (var target in targets)
        {
            values[target] = double.NaN;
            deviations[target] = double.NaN;
        }

        return new TargetEstimate(values, deviations);
    }

    private IGain GainOf(Selection read) => ErrorModel.Of(exact).SparseGain(exact, exact.Prior, read) ?? (IGain)Gain.Of(observables, read);

    private void Check(IReadOnlyList<double> readings)
    {
        ArgumentNullException.ThrowIfNull(readings);
        Require.Size(readings.Count, precisions.Count, "readings", "values");
        double[] innovations = [.. used.Select(sensor => readings[sensor] - sensorMeans[sensor]).Where(each => !double.IsNaN(each))];
        Require.That(Require.FirstUnusable(innovations) < 0, "readings", $"must be finite, or NaN for a gap");
    }
}
