namespace Acuity.Models;

internal sealed class Lorenz96(int size, double forcing, double timeStep, int substeps, Matrix<double>? processNoise)
    : RungeKuttaModel(Require.Between(size, 4, Limits.LocalStates, "size"), timeStep, substeps, processNoise, size)
{
    private readonly double forcing = Require.Between(forcing, -Limits.Magnitude, Limits.Magnitude, "forcing");

    protected override void Derivative(ReadOnlySpan<double> x, ReadOnlySpan<double> noise, Span<double> derivative)
    {
        var twoBack = x[^2];
        var oneBack = x[^1];
        for (var i = 0; i < x.Length; i++)
        {
            derivative[i] = ((x[i + 1 < x.Length ? i + 1 : 0] - twoBack) * oneBack) - x[i] + forcing;
            twoBack = oneBack;
            oneBack = x[i];
        }
    }
}
