namespace Acuity.Tests;

/// <summary>Random design problems, and the textbook formulas that judge their designs.</summary>
internal static class Problems
{
    public static readonly BoundKind[] Kinds = Enum.GetValues<BoundKind>();

    /// <summary>A problem whose bound lies between what the prior and the sensors at their caps give.</summary>
    public static DesignProblem Feasible(Random random, BoundKind kind, int states, int sensors, int dimension, bool capped = true)
    {
        var prior = new JointPrior(random.Noise(states, dimension), random.Noise(sensors, dimension));
        var bound = kind switch
        {
            BoundKind.Covariance => Bound.Covariance(random.Definite(states)),
            BoundKind.FractionOfPrior => Bound.FractionOfPrior(0.5),
            BoundKind.Variance => Bound.Variance(Enumerable.Range(0, states).Select(_ => 0.5 + random.NextDouble()).ToArray()),
            _ => Bound.MeanVariance(1),
        };
        var problem = new DesignProblem(prior, bound)
        {
            Costs = [.. Enumerable.Range(0, sensors).Select(_ => 0.2 + (3 * random.NextDouble()))],
            MaxPrecisions =
                [.. Enumerable.Range(0, sensors).Select(_ => capped ? 0.3 + (5 * random.NextDouble()) : double.PositiveInfinity)],
        };
        var (best, none) = (Posterior.BestRatio(problem), Posterior.Ratio(problem, new double[sensors]));
        return problem.AtScale(double.Lerp(best, none, 0.05 + (0.5 * random.NextDouble())));
    }

    public static DesignProblem Any(Random random)
    {
        var states = random.Next(1, 7);
        return Feasible(
            random,
            Kinds[random.Next(Kinds.Length)],
            states,
            random.Next(states, 13),
            states + random.Next(0, 6),
            capped: random.Next(2) == 0);
    }

    /// <summary>Σxx − Σxy (Σyy + Λ⁻¹)⁻¹ Σxyᵀ.</summary>
    public static Matrix<double> KalmanPosterior(JointPrior prior, IReadOnlyList<double> precisions)
    {
        var (a, used) = (prior.StateFactor, Enumerable.Range(0, precisions.Count).Where(i => precisions[i] > 0).ToArray());
        if (used.Length == 0)
        {
            return a.TransposeAndMultiply(a);
        }

        var b = Matrix<double>.Build.DenseOfRowVectors(used.Select(prior.MeasurementFactor.Row));
        var cross = a.TransposeAndMultiply(b);
        var noise = Matrix<double>.Build.DenseOfDiagonalArray([.. used.Select(i => 1 / precisions[i])]);
        return a.TransposeAndMultiply(a) - (cross * (b.TransposeAndMultiply(b) + noise).Solve(cross.Transpose()));
    }

    /// <summary>The ratio by its definition, in MathNet alone.</summary>
    public static double TextbookRatio(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var (posterior, bound, size) = (KalmanPosterior(problem.Prior, precisions), problem.Bound, problem.Prior.StateCount);
        var limits = Matrix<double>.Build.DenseDiagonal(size, size, bound.ScaledValue);
        double Largest(Matrix<double> limit) => limit.Solve(posterior).Evd().EigenValues.Max(value => value.Real);
        return bound.Kind switch
        {
            BoundKind.Covariance => Largest(bound.Matrix is null ? limits : bound.Scale * bound.Matrix),
            BoundKind.FractionOfPrior => Largest(bound.ScaledValue(0) * KalmanPosterior(problem.Prior, [])),
            BoundKind.Variance => posterior.Diagonal().PointwiseDivide(limits.Diagonal()).Maximum(),
            _ => posterior.Trace() / limits.Trace(),
        };
    }
}
