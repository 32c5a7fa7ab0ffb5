namespace Acuity.Filters;

/// <summary>Carries points through the steps of one window. Their noise is drawn beforehand, so threads cannot change the result.</summary>
internal sealed class Propagation
{
    private readonly StateSpaceModel model;
    private readonly int firstStep;
    private readonly int[] noiseSizes;
    private readonly WindowOptions options;
    private readonly List<Matrix<double>> noiseFactors = [];

    public Propagation(StateSpaceModel model, int firstStep, int steps, WindowOptions options)
    {
        this.model = model;
        this.firstStep = firstStep;
        this.options = options;
        noiseSizes = new int[Require.Between(steps, 1, Limits.Steps, "steps")];
        Matrix<double>? previous = null;
        for (var k = 0; k < steps; k++)
        {
            if (model.Dynamics.ProcessNoise(firstStep + k) is { } noise)
            {
                noiseFactors.Add(noise.Equals(previous) ? noiseFactors[^1] : CovarianceRoot.KeepingDiagonal(noise, "processNoise"));
                noiseSizes[k] = noise.RowCount;
                previous = noise.Clone();
            }
        }
    }

    public IReadOnlyList<Matrix<double>> NoiseFactors => noiseFactors;

    /// <summary>The length of a point: the state, then the noise of each step.</summary>
    public int PointSize => model.Dynamics.StateSize + noiseSizes.Sum();

    /// <summary>The root of the noise of one of the steps, from 0. It is empty for a step without noise.</summary>
    public Dense NoiseRoot(int step) =>
        noiseSizes[step] == 0 ? new Dense(0, 0) : Dense.Of(noiseFactors[noiseSizes.Take(step).Count(size => size > 0)]);

    public Ensemble Run(Matrix<double> generated)
    {
        var size = model.Dynamics.StateSize;
        var steps = noiseSizes.Length;
        var points = Dense.Of(generated);
        var stateRows = (long)size * (options.Stacked ? steps : 1);
        var devices = model.Devices.DeviceCount;
        var sensors = (long)devices * steps;
        Require.Cells(stateRows + sensors, points.Columns, "members");
        Dense states = new((int)stateRows, points.Columns);
        Dense measurements = new((int)sensors, points.Columns);

        var calls = new ModelCalls(model, options.MaxThreads);
        var state = points.RowRange(0, size);
        var noise = points.RowsFrom(size);

        // The states of a step that are not kept go to a spare matrix and to the result in turn, so that the last end in the result.
        var spare = options.Stacked || steps == 1 ? states : new Dense(size, points.Columns);
        for (var k = 0; k < steps; k++)
        {
            var next = ((steps - k) % 2 == 1 ? states : spare).RowRange(options.Stacked ? k * size : 0, size);
            calls.Propagate(firstStep + k, state, noise.RowRange(0, noiseSizes[k]), next);
            calls.Measure(firstStep + k + 1, next, measurements.RowRange(k * devices, devices));
            state = next;
            noise = noise.RowsFrom(noiseSizes[k]);
        }

        return new Ensemble(states.ToMatrix(), measurements.ToMatrix(), steps);
    }
}
