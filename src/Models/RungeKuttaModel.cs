using System.Buffers;

namespace Acuity.Models;

/// <summary>A differential equation, advanced by fixed steps of the classical fourth-order method.</summary>
internal abstract class RungeKuttaModel(int size, double timeStep, int substeps, Matrix<double>? processNoise, int noiseSize)
    : IDynamicModel
{
    private readonly double timeStep = Require.Positive(timeStep, "timeStep");
    private readonly int substeps = Require.Between(substeps, 1, Limits.Substeps, "substeps");
    private readonly Matrix<double>? processNoise = processNoise is null
        ? null
        : Require.Shape(processNoise, noiseSize, noiseSize, "processNoise");

    public int StateSize => size;

    public virtual IReadOnlyList<string>? Names => null;

    /// <summary>Whether the noise is added to the state after the step, instead of entering <see cref="Derivative"/>.</summary>
    protected virtual bool NoiseIsAdditive => true;

    public static void Add(ReadOnlySpan<double> noise, Span<double> state)
    {
        for (var i = 0; i < noise.Length; i++)
        {
            state[i] += noise[i];
        }
    }

    public Matrix<double>? ProcessNoise(int step) => processNoise;

    public void Propagate(int step, ReadOnlySpan<double> state, ReadOnlySpan<double> noise, Span<double> result)
    {
        var work = ArrayPool<double>.Shared.Rent(5 * size);
        Span<double> k1 = work.AsSpan(0, size);
        Span<double> k2 = work.AsSpan(size, size);
        Span<double> k3 = work.AsSpan(2 * size, size);
        Span<double> k4 = work.AsSpan(3 * size, size);
        Span<double> probe = work.AsSpan(4 * size, size);
        state.CopyTo(result);
        for (var substep = 0; substep < substeps; substep++)
        {
            Derivative(result, noise, k1);
            Derivative(Along(result, timeStep / 2, k1, probe), noise, k2);
            Derivative(Along(result, timeStep / 2, k2, probe), noise, k3);
            Derivative(Along(result, timeStep, k3, probe), noise, k4);
            for (var i = 0; i < result.Length; i++)
            {
                result[i] += timeStep / 6 * (k1[i] + (2 * k2[i]) + (2 * k3[i]) + k4[i]);
            }
        }

        ArrayPool<double>.Shared.Return(work);
        Add(NoiseIsAdditive ? noise : [], result);
    }

    /// <summary>Writes dx/dt.</summary>
    protected abstract void Derivative(ReadOnlySpan<double> x, ReadOnlySpan<double> noise, Span<double> derivative);

    private static Span<double> Along(ReadOnlySpan<double> x, double time, ReadOnlySpan<double> derivative, Span<double> probe)
    {
        for (var i = 0; i < probe.Length; i++)
        {
            probe[i] = x[i] + (time * derivative[i]);
        }

        return probe;
    }
}
