using System.Runtime.CompilerServices;
using Acuity.Numerics;

namespace Acuity.Tests;

/// <summary>x′ = F x + w with cov w = Q, read as H x, and its filter by the textbook's recursion in MathNet alone.</summary>
internal sealed record Kalman(Matrix<double> F, Matrix<double> Q, Matrix<double> H)
{
    private static readonly ConditionalWeakTable<JointPrior, Kalman> Systems = [];

    /// <summary>A dense system whose largest eigenvalue has a given size, with noise of a given rank.</summary>
    public static Kalman Draw(Random random, int states, int sensors, double radius, int? noiseRank = null)
    {
        var transition = random.Noise(states, states);
        transition *= radius / transition.Evd().EigenValues.Max(value => value.Magnitude);
        var root = random.Noise(states, noiseRank ?? states);
        return new(transition, root.TransposeAndMultiply(root) / states, random.Noise(sensors, states) / Math.Sqrt(states));
    }

    /// <summary>The system behind a prior that <see cref="ToPrior"/> made.</summary>
    public static Kalman Behind(JointPrior prior) => Systems.TryGetValue(prior, out var kalman) ? kalman : throw new KeyNotFoundException();

    public JointPrior ToPrior()
    {
        var prior = Prior.Standing(F, Q, H);
        Systems.Add(prior, this);
        return prior;
    }

    public Scenario ToScenario(IFilter filter, int steps = 1) => new(
        new(Dynamics.Linear(F, Q), Devices.Linear(H)),
        Gaussian.Estimate(Values(new double[F.RowCount]), Identity(F.RowCount)),
        filter,
        steps);

    public LinearSystem System => new(Dense.Of(F), CovarianceRoot.Of(Q, "Q"), Dense.Of(H).Transpose());

    /// <summary>The posterior once it no longer changes; null if it grows without limit.</summary>
    public Matrix<double>? SteadyStateAt(IReadOnlyList<double> precisions, Matrix<double>? floor = null)
    {
        var build = Matrix<double>.Build;
        var used = Lists.Where(precisions.Count, sensor => precisions[sensor] > 0);
        var rows = build.Dense(used.Length, F.RowCount, (k, state) => H[used[k], state]);
        double Noise(int j, int k) => (floor?[used[j], used[k]] ?? 0) + (j == k ? 1 / precisions[used[k]] : 0);
        var noise = build.Dense(used.Length, used.Length, Noise);
        var posterior = Identity(F.RowCount);
        for (var step = 0; step < 100_000 && posterior.Trace() < 1e14; step++)
        {
            var next = (F * posterior * F.Transpose()) + Q;
            if (used.Length > 0)
            {
                var gain = ((rows * next * rows.Transpose()) + noise).Solve(rows * next).Transpose();
                var kept = Identity(F.RowCount) - (gain * rows);
                next = (kept * next * kept.Transpose()) + (gain * noise * gain.Transpose());
            }

            if ((next - posterior).FrobeniusNorm() <= 1e-13 * next.FrobeniusNorm())
            {
                return next;
            }

            posterior = next;
        }

        return null;
    }
}
