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

    /// <summary>The system behind a prior that one of these made.</summary>
    public static Kalman Behind(JointPrior prior) => Systems.TryGetValue(prior, out var kalman) ? kalman : throw new KeyNotFoundException();

    public JointPrior ToPrior() => Noted(Prior.Standing(F, Q, H));

    /// <summary>It starts from the covariance I.</summary>
    public JointPrior ToPrior(Schedule schedule, IFilter? filter = null) =>
        Noted(Prior.Scheduled(ToScenario(filter ?? new KalmanFilter()), schedule));

    public Scenario ToScenario(IFilter filter, int steps = 1) => new(
        new(Dynamics.Linear(F, Q), Devices.Linear(H)),
        Gaussian.Estimate(Values(new double[F.RowCount]), Identity(F.RowCount)),
        filter,
        steps);

    public LinearSystem System => new(Dense.Of(F), CovarianceRoot.Of(Q, "Q"), Dense.Of(H).Transpose());

    /// <summary>The posterior once it no longer changes; null if it grows without limit.</summary>
    public Matrix<double>? SteadyStateAt(IReadOnlyList<double> precisions, Matrix<double>? floor = null) =>
        SteadyCycle([precisions], _ => floor)?[0];

    /// <summary>The same at each step of a cycle of precisions.</summary>
    public Matrix<double>[]? SteadyCycle(IReadOnlyList<double>[] precisions, Func<int, Matrix<double>?> floorAt)
    {
        var posterior = Identity(F.RowCount);
        for (var lap = 0; lap < 100_000 / precisions.Length && posterior.Trace() < 1e14; lap++)
        {
            var next = Follow(posterior, precisions, floorAt);
            if ((next[^1] - posterior).FrobeniusNorm() <= 1e-13 * next[^1].FrobeniusNorm())
            {
                return next;
            }

            posterior = next[^1];
        }

        return null;
    }

    /// <summary>The posterior after each step, from a covariance before the first.</summary>
    public Matrix<double>[] Follow(Matrix<double> start, IReadOnlyList<double>[] precisions, Func<int, Matrix<double>?> floorAt)
    {
        var posteriors = new Matrix<double>[precisions.Length];
        for (var step = 0; step < precisions.Length; step++)
        {
            posteriors[step] = Step(step == 0 ? start : posteriors[step - 1], precisions[step], floorAt(step));
        }

        return posteriors;
    }

    private JointPrior Noted(JointPrior prior)
    {
        Systems.Add(prior, this);
        return prior;
    }

    private Matrix<double> Step(Matrix<double> posterior, IReadOnlyList<double> precisions, Matrix<double>? floor)
    {
        var build = Matrix<double>.Build;
        var forecast = (F * posterior * F.Transpose()) + Q;
        var used = Lists.Where(precisions.Count, sensor => precisions[sensor] > 0);
        if (used.Length == 0)
        {
            return forecast;
        }

        var rows = build.Dense(used.Length, F.RowCount, (k, state) => H[used[k], state]);
        double Noise(int j, int k) => (floor?[used[j], used[k]] ?? 0) + (j == k ? 1 / precisions[used[k]] : 0);
        var noise = build.Dense(used.Length, used.Length, Noise);
        var gain = ((rows * forecast * rows.Transpose()) + noise).Solve(rows * forecast).Transpose();
        var kept = Identity(F.RowCount) - (gain * rows);
        return (kept * forecast * kept.Transpose()) + (gain * noise * gain.Transpose());
    }
}
