namespace Acuity.Design;

/// <summary>A scenario's filter, a step at a time.</summary>
internal interface IRowFilter
{
    double[] Mean { get; }

    /// <summary>U with UᵀU = P: one column a state.</summary>
    Dense Root { get; }

    /// <summary>The number of readings so far that had no precision at their step.</summary>
    long Ignored => 0;

    /// <summary>Forecasts one step and analyses its readings. It writes their whitened innovations, with NaN for a gap.</summary>
    void Step(double[] readings, double[] inputs, double[] innovations);
}

/// <summary>For a linear model under an exact filter, with independent noise in its readings.</summary>
internal sealed class KalmanRowFilter : IRowFilter
{
    private readonly SquareRootKalman filter;
    private readonly Dense? inputMatrix;

    public KalmanRowFilter(Scenario scenario, LinearMatrices matrices, NoiseFloor? floor, double[] precisions)
    {
        var start = Window.Latest(scenario.Start, matrices.Transition.RowCount);
        var noise = scenario.Model.Dynamics.ProcessNoise(start.Step);
        var noiseRoot = noise is null ? new Dense(start.Mean.Count, 1) : CovarianceRoot.Of(noise, "processNoise");
        var sensors = Dense.Of(matrices.SensorMatrix).Transpose();
        var noises = Lists.Of(precisions.Length, sensor => (floor?.Variance(sensor) ?? 0) + (1 / precisions[sensor]));
        filter = new(Dense.Of(matrices.Transition), noiseRoot, sensors, noises, start.Mean.ToArray(), Dense.Of(start.Factor));
        inputMatrix = matrices.Inputs is { } known ? Dense.Of(known.Matrix) : null;
    }

    public double[] Mean => filter.Mean;

    public Dense Root => filter.Root;

    [MethodImpl(AggressiveOptimization)]
    public void Step(double[] readings, double[] inputs, double[] innovations)
    {
        filter.ForecastMean();
        if (inputMatrix is { } matrix)
        {
            Product.AddTo(1, matrix, inputs, filter.Mean);
        }

        filter.Analyze(readings, innovations);
    }
}

/// <summary>For any model and filter. Each step draws the random numbers that a loop of the same seed would.</summary>
/// <param name="scenario">The model and the filter.</param>
/// <param name="stepAt">Gives the problem and the precisions for a row, counted from 0.</param>
/// <param name="seed">Seeds the filter.</param>
internal sealed class AnyRowFilter(Scenario scenario, Func<int, (DesignProblem Problem, double[] Precisions)> stepAt, int seed) : IRowFilter
{
    private readonly int size = scenario.Model.Dynamics.StateSize;
    private StateEstimate estimate = scenario.Start;
    private int steps;

    public double[] Mean => estimate.Mean.ToArray()[^size..];

    public Dense Root => Dense.Of(estimate.Factor).RowsFrom(estimate.Mean.Count - size).Transpose();

    public long Ignored { get; private set; }

    public void Step(double[] readings, double[] inputs, double[] innovations)
    {
        var (problem, precisions) = stepAt(steps);
        var held = new SensorDesign { Status = DesignStatus.Feasible, Precisions = precisions, Ratio = 1 };
        var forecast = (scenario with { Start = estimate, Steps = 1 }).ForecastOfAll(Seeds.Derive(seed, 2L * steps));
        var plan = new WindowPlan(steps + 1, InputEffect.Added(forecast, scenario.Model, inputs), problem, held, precisions, held.Ratio);
        var outcome = new Assimilation(plan, readings, precisions);
        estimate = outcome.Analyze(scenario.Filter, Seeds.Derive(seed, (2L * steps) + 1));
        outcome.WhitenedInnovations().CopyTo(innovations, 0);
        Ignored += outcome.Ignored.Count;
        steps++;
    }
}
