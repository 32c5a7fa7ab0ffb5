namespace Acuity.Models;

internal sealed class Lorenz63(double timeStep, int substeps, Matrix<double>? processNoise)
    : RungeKuttaModel(3, timeStep, substeps, processNoise, 3)
{
    private const double Sigma = 10;
    private const double Rho = 28;
    private const double Beta = 8.0 / 3;

    public override IReadOnlyList<string> Names { get; } = ["x", "y", "z"];

    protected override void Derivative(ReadOnlySpan<double> x, ReadOnlySpan<double> noise, Span<double> derivative)
    {
        derivative[0] = Sigma * (x[1] - x[0]);
        derivative[1] = (x[0] * (Rho - x[2])) - x[1];
        derivative[2] = (x[0] * x[1]) - (Beta * x[2]);
    }
}
