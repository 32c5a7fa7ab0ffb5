using System.Runtime.ExceptionServices;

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

    public Ensemble Run(Matrix<double> generated)
    {
        var size = model.Dynamics.StateSize;
        var steps = noiseSizes.Length;
        var points = Dense.Of(generated);
        var stateRows = (long)size * (options.Stacked ? steps : 1);
        var sensors = (long)model.Devices.DeviceCount * steps;
        Require.Cells(stateRows + sensors, points.Columns, "members");
        Dense states = new((int)stateRows, points.Columns);
        Dense measurements = new((int)sensors, points.Columns);

        // The fault of the lowest member is the one reported, whichever thread meets one first.
        var faults = new ExceptionDispatchInfo?[points.Columns];
        var threads = Workers.AreBusy ? 1 : options.MaxThreads;
        Parallel.For(0, points.Columns, new ParallelOptions { MaxDegreeOfParallelism = threads }, (member, loop) =>
        {
            try
            {
                SolveContext.ThrowIfAbandoned();
                Carry(member, points.Column(member), states.Column(member), measurements.Column(member));
            }
            catch (Exception fault)
            {
                faults[member] = ExceptionDispatchInfo.Capture(fault);
                loop.Break();
            }
        });
        Array.Find(faults, fault => fault is not null)?.Throw();
        return new Ensemble(states.ToMatrix(), measurements.ToMatrix(), steps);
    }

    private static void Check(ReadOnlySpan<double> values, string what, int member, int step)
    {
        var at = Require.FirstUnusable(values);
        if (at >= 0)
        {
            throw new InputException(
                Invariant($"model, member {member + 1}, step {step}"),
                Invariant($"{what} {at + 1} came out as {values[at]}. The model has diverged, or is not defined there"));
        }
    }

    private void Carry(int member, ReadOnlySpan<double> point, Span<double> states, Span<double> readings)
    {
        var size = model.Dynamics.StateSize;
        var devices = model.Devices.DeviceCount;
        using var previous = new Scratch(size);
        point[..size].CopyTo(previous.Values);
        var noise = point[size..];
        for (var k = 0; k < noiseSizes.Length; k++)
        {
            var state = states.Slice(options.Stacked ? k * size : 0, size);
            model.Dynamics.Propagate(firstStep + k, previous.Values, noise[..noiseSizes[k]], state);
            Check(state, "state", member, firstStep + k + 1);
            model.Devices.Measure(firstStep + k + 1, state, readings.Slice(k * devices, devices));
            Check(readings.Slice(k * devices, devices), "reading", member, firstStep + k + 1);
            state.CopyTo(previous.Values);
            noise = noise[noiseSizes[k]..];
        }
    }
}
