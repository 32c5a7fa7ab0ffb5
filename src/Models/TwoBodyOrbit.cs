namespace Acuity.Models;

internal sealed class TwoBodyOrbit(double timeStep, int substeps, Matrix<double>? processNoise)
    : RungeKuttaModel(6, timeStep, substeps, processNoise, 3)
{
    /// <summary>The Earth's mass times the gravitational constant, in km³/s².</summary>
    public const double Gravity = 398_600.4418;

    public override IReadOnlyList<string> Names { get; } = ["x", "y", "z", "vx", "vy", "vz"];

    protected override bool NoiseIsAdditive => false;

    protected override void Derivative(ReadOnlySpan<double> x, ReadOnlySpan<double> noise, Span<double> derivative)
    {
        var squared = (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]);
        var pull = -Gravity / (squared * Math.Sqrt(squared));
        for (var axis = 0; axis < 3; axis++)
        {
            derivative[axis] = x[axis + 3];
            derivative[axis + 3] = pull * x[axis];
        }

        Add(noise, derivative[3..]);
    }
}
