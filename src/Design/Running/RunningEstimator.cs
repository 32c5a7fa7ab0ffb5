namespace Acuity.Design;

/// <summary>
/// Uses a standing network or a schedule: it runs the model's filter through a record, from the scenario's first estimate. It keeps no row,
/// so only the end of a schedule limits a record's length. One instance follows one record, on one thread at a time.
/// </summary>
public sealed class RunningEstimator
{
    private readonly Scenario scenario;
    private readonly Targets? targets;
    private readonly Dense? weights;
    private readonly int[] used;
    private readonly IRowFilter filter;
    private readonly InnovationTests tests;
    private readonly double[] read;
    private readonly double[] innovations;

    /// <summary>Creates the estimator for a problem's first scenario.</summary>
    /// <param name="problem">A standing problem that was made from a scenario, or a schedule, with its targets and noise floor.</param>
    /// <param name="precisions">The precision of every sensor, with what is installed.</param>
    /// <param name="seed">Seeds an ensemble filter.</param>
    /// <exception cref="InputException">The problem is malformed, or has no filter to run.</exception>
    public RunningEstimator(DesignProblem problem, IReadOnlyList<double> precisions, int seed = 0)
    {
        problem.Check();
        ProblemChecks.CheckPrecisions(problem.Prior, precisions);
        Require.That(precisions.All(double.IsFinite), "precisions", $"must be finite");
        scenario = ErrorModel.Of(problem).RunningFilter
            ?? throw new InputException("prior", "has no filter to run. That takes a standing network or a schedule, made from a scenario");
        targets = problem.Targets;
        weights = targets?.Weights is { } given ? Dense.Of(given).Transpose() : null;
        var channels = problem.Prior.DeviceCount;
        used = ChannelsInUse(problem, precisions);
        filter = FilterOf(problem, [.. precisions], seed);
        tests = new InnovationTests(Lists.Of(channels, problem.Prior.SensorName));
        read = Lists.Of(channels, _ => double.NaN);
        innovations = new double[channels];
    }

    /// <summary>
    /// Where the innovations of the rows so far say that the model is wrong: how, and in which rows. It also tells of readings that a
    /// schedule does not have. Otherwise null.
    /// </summary>
    public string? Warning
    {
        get
        {
            var ofTheModel = tests.Findings() is { } findings
                ? $"The innovations say that the model, its noise or the precisions are wrong. {findings}"
                : null;
            var ofTheSchedule = filter.Ignored > 0
                ? $"The schedule gives no precision to {Wording.Count(filter.Ignored, "reading")} of the record, which the filter left out."
                : null;
            return ofTheModel is null && ofTheSchedule is null ? null : Wording.Sentences(ofTheModel, ofTheSchedule);
        }
    }

    /// <summary>Forecasts one step, takes in its readings, and estimates the targets.</summary>
    /// <param name="readings">One for each sensor of a step. NaN is a gap, and those of sensors that are not in use are ignored.</param>
    /// <param name="inputs">The model's known inputs, if it has any. They are held over the step that leads to these readings.</param>
    /// <exception cref="InputException">The values are malformed, or the filter has diverged.</exception>
    [MethodImpl(AggressiveOptimization)]
    public TargetEstimate Estimate(IReadOnlyList<double> readings, IReadOnlyList<double>? inputs = null)
    {
        if (Require.NotNull(readings).Count != read.Length)
        {
            Require.Size(readings.Count, read.Length, "readings", "values");
        }

        foreach (var sensor in used)
        {
            var reading = readings[sensor];
            read[sensor] = Math.Abs(reading) > Limits.Magnitude ? throw Require.Unusable(reading, "readings") : reading;
        }

        var known = inputs as double[] ?? inputs?.ToArray() ?? [];
        InputEffect.Check(scenario.Model, steps: 1, known);
        filter.Step(read, known, innovations);
        var estimate = OfTheTargets(filter.Mean, filter.Root);
        tests.Add(innovations);
        return estimate;
    }

    /// <summary>The channels that are read at some step.</summary>
    internal static int[] ChannelsInUse(DesignProblem problem, IReadOnlyList<double> precisions) =>
        [.. Selection.Of(precisions).Sensors.Select(sensor => sensor % problem.Prior.DeviceCount).Distinct().Order()];

    /// <summary>Mixed rates need no filter of their own: the record's gaps say when each device was read.</summary>
    private IRowFilter FilterOf(DesignProblem problem, double[] precisions, int seed)
    {
        if (problem.Prior.Source.Schedule is { } schedule)
        {
            var timetable = new Timetable(problem, schedule);
            (DesignProblem, double[]) At(int step) => (timetable.ProblemAt(step, problem.Prior), timetable.At(step, precisions));
            return new AnyRowFilter(scenario, taken => At(schedule.StepAfter(taken)), seed);
        }

        var isExact = KalmanFilter.IsEquivalent(scenario.Filter) && problem.NoiseFloor?.Covariance is null;
        return isExact && LinearMatrices.Of(scenario.Model) is { } matrices
            ? new KalmanRowFilter(scenario, matrices, problem.NoiseFloor, precisions)
            : new AnyRowFilter(scenario, _ => (problem, precisions), seed);
    }

    private TargetEstimate OfTheTargets(double[] mean, Dense root)
    {
        if (Require.FirstUnusable(mean) >= 0 || Require.FirstUnusable(root.Values) >= 0)
        {
            throw new InputException("model", "the filter has diverged: a mode grows without limit, and the readings do not hold it");
        }

        double[] values = [.. mean];
        if (weights is { } columns)
        {
            values = new double[columns.Columns];
            Product.DotColumns(columns, mean, values);
            root = Product.Of(root, columns);
        }

        var deviations = root.SquaredColumnNorms();
        for (var k = 0; k < deviations.Length; k++)
        {
            deviations[k] = Math.Sqrt(deviations[k]);
        }

        return targets?.States is { } chosen ? new(values.Pick(chosen), deviations.Pick(chosen)) : new(values, deviations);
    }
}
