using Acuity.Filters;
using Acuity.Models;
using Acuity.Numerics;
using MathNet.Numerics.Distributions;

namespace Acuity.Benchmarks;

/// <summary>The seeded problems that all benchmarks share.</summary>
internal static class Workloads
{
    /// <summary>The same problem on a prior of its own, so that a timed design does not find its whitening done already.</summary>
    public static DesignProblem Afresh(this DesignProblem problem) => problem with { Prior = problem.Prior with { } };

    public static Dense Noise(int rows, int columns) =>
        Dense.Of(Matrix<double>.Build.Random(rows, columns, new Normal(0, 1, new Random(rows))));

    public static Dense Definite(int size) => Product.Outer(Noise(size, size + 10));

    /// <summary>The paper's Lorenz-96 over three steps, with m = 3n sensors, 2m + 1 members and the bound 0.75·Σinit.</summary>
    public static DesignProblem Lorenz(int sensors)
    {
        var (size, random) = (sensors / 3, new Random(1));
        var uniform = Matrix<double>.Build.Dense(size, size, (_, _) => random.NextDouble());
        var initial = ((uniform + uniform.Transpose()) / 2) + (20 * Matrix<double>.Build.DenseIdentity(size));
        var model = new StateSpaceModel(Dynamics.Lorenz96(size, substeps: 20), Devices.Sigmoid(size));
        var start = Gaussian.Estimate(Vector<double>.Build.Dense(size, _ => 8 * random.NextDouble()), initial);
        return new(
            new Scenario(model, start, new StochasticEnsembleFilter(), Steps: 3).Forecast(random).Prior,
            Bound.Covariance(initial) with { Scale = 0.75 });
    }

    /// <summary>100 members of a field on the unit square with a Gaussian correlation of length 0.15, at random points.</summary>
    public static JointPrior SmoothField(int points)
    {
        const int Members = 100, Waves = 300;
        const double Length = 0.15;
        var random = new Random(1);
        double Wavenumber() => Normal.Sample(random, 0, 1 / Length);
        var waves = Enumerable.Range(0, Waves)
            .Select(_ => (X: Wavenumber(), Y: Wavenumber(), Phase: Math.Tau * random.NextDouble()))
            .ToArray();
        var amplitudes = Noise(Members, Waves).Scale(Math.Sqrt(2.0 / Waves));
        var field = new Dense(Members, points);
        var shape = new double[Waves];
        for (var point = 0; point < points; point++)
        {
            var (x, y) = (random.NextDouble(), random.NextDouble());
            for (var k = 0; k < Waves; k++)
            {
                shape[k] = Math.Cos((waves[k].X * x) + (waves[k].Y * y) + waves[k].Phase);
            }

            Product.AddTo(1, amplitudes, shape, field.Column(point));
        }

        return Prior.FromReadings(field.ToMatrix());
    }
}
