using CsCheck;
using MathNet.Numerics.Distributions;

namespace Acuity.Tests;

/// <summary>What most tests need: matrices, seeded randomness, and comparisons.</summary>
internal static class Support
{
    public static Designer Exact { get; } = new(new InteriorPointBackend());

    public static ISdpBackend Backend(string name) => name == "admm" ? new AdmmBackend() : new InteriorPointBackend();

    /// <summary>A context that is stopped already, on a clock that stands still, so that its grace never ends.</summary>
    public static SolveContext Stopped() =>
        new(null, keepsBest: true, new CancellationToken(canceled: true), new SteppingClock(TimeSpan.Zero));

    public static SolveContext Unlimited() => SolveContext.Cancellable(CancellationToken.None);

    public static bool IsStanding(this DesignProblem problem) => ErrorModel.Of(problem).Terms.Setting == Provenance.Standing;

    public static Matrix<double> Rows(params double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);

    public static Vector<double> Values(params double[] values) => Vector<double>.Build.Dense(values);

    public static Matrix<double> Identity(int size) => Matrix<double>.Build.DenseIdentity(size);

    public static Matrix<double> Noise(this Random random, int rows, int columns) =>
        Matrix<double>.Build.Random(rows, columns, new Normal(0, 1, random));

    public static Matrix<double> Definite(this Random random, int size)
    {
        var root = random.Noise(size, size + 2);
        return (root.TransposeAndMultiply(root) / size) + (0.1 * Identity(size));
    }

    /// <summary>Checks a property on values from fixed seeds. CsCheck by itself fixes only the first of its samples.</summary>
    public static void ForAll<T>(Gen<T> values, int count, Action<T> property)
    {
        for (var seed = 1UL; seed <= (ulong)count; seed++)
        {
            values.Sample(property, seed: new PCG(1, seed * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    public static void ForAll(int count, Action<Random> property) => ForAll(Gen.Int.Uniform, count, seed => property(new Random(seed)));

    public static void Near(double expected, double? actual, double relative) =>
        Assert.True(
            Math.Abs(expected - (actual ?? double.NaN)) <= relative * Math.Abs(expected),
            Invariant($"Expected {expected} within {relative} of itself, but found {actual}."));

    public static void Near(Matrix<double> expected, Matrix<double> actual, double relative = 1e-12)
    {
        var (error, size) = ((expected - actual).FrobeniusNorm(), expected.FrobeniusNorm());
        Assert.True(error <= relative * size, Invariant($"The matrices differ by {error}, and the expected one has the norm {size}."));
    }

    public static void Near(Vector<double> expected, Vector<double> actual, double relative = 1e-12) =>
        Near(expected.ToColumnMatrix(), actual.ToColumnMatrix(), relative);

    /// <summary>Asserts that input is refused with a message that has all the given parts.</summary>
    public static void Refused(Func<object?> act, params string[] parts)
    {
        var message = Assert.Throws<InputException>(act).Message;
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }
}
