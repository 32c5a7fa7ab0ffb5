namespace Acuity.Models;

internal sealed class DelegateDynamics(
    int size, Matrix<double>? processNoise, Action<int, ReadOnlySpan<double>, ReadOnlySpan<double>, Span<double>> propagate)
    : IDynamicModel
{
    public int StateSize { get; } = Require.Between(size, 1, int.MaxValue, "size");

    public IReadOnlyList<int> Angles { get; init; } = [];

    public Matrix<double>? ProcessNoise(int step) => processNoise;

    public void Propagate(int step, ReadOnlySpan<double> state, ReadOnlySpan<double> noise, Span<double> result) =>
        propagate(step, state, noise, result);
}

internal sealed class DelegateDevices(int count, Action<int, ReadOnlySpan<double>, Span<double>> measure) : IMeasurementModel, IMaybeLinear
{
    public Matrix<double>? Matrix { get; init; }

    public int DeviceCount { get; } = Require.Between(count, 1, int.MaxValue, "the number of devices");

    public IReadOnlyList<int> Angles { get; init; } = [];

    public IReadOnlyList<string>? Names { get; init; }

    public Matrix<double>? Jacobian(int step, ReadOnlySpan<double> state) => Matrix;

    public void Measure(int step, ReadOnlySpan<double> state, Span<double> readings) => measure(step, state, readings);
}

/// <summary>Checks on what a user's lambda comes with, and returns.</summary>
internal static class Lambdas
{
    public static void Deliver(double[] returned, Span<double> target)
    {
        if (returned.Length != target.Length)
        {
            throw new InputException("model", Invariant($"returned {returned.Length} values, but {target.Length} are needed"));
        }

        returned.CopyTo(target);
    }

    public static int[] Indices(IReadOnlyList<int>? angles, int size) =>
        [.. (angles ?? []).Select(index => Require.Between(index, 0, size - 1, "the index of an angle"))];
}
