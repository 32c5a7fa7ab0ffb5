namespace Acuity.Design;

/// <summary>Evaluates Σ⁺ = A (I + Bᵀ diag(λ) B)⁻¹ Aᵀ directly, with no solver. A precision may be 0 or infinite.</summary>
public static class Posterior
{
    /// <summary>The posterior covariance of the states, n × n.</summary>
    public static Matrix<double> Covariance(JointPrior prior, IReadOnlyList<double> precisions) =>
        Product.Gram(Residual(prior, precisions)).ToMatrix();

    /// <summary>The posterior variance of each state. This forms no n × n matrix.</summary>
    public static IReadOnlyList<double> Variances(JointPrior prior, IReadOnlyList<double> precisions) =>
        Residual(prior, precisions).SquaredColumnNorms();

    /// <summary>The posterior over the bound: at most 1 when these precisions meet it. Caps are not checked.</summary>
    public static double Ratio(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        Check(problem.Prior, precisions);
        var whitened = WhitenedProblem.Of(problem);
        return whitened.Ratio(whitened.Candidates.ToStrengths(precisions));
    }

    /// <summary>The ratio with every sensor at its cap, or perfect where it has none. Above 1, the problem is infeasible.</summary>
    public static double BestRatio(DesignProblem problem)
    {
        var whitened = WhitenedProblem.Of(problem);
        return whitened.Ratio(whitened.Candidates.Caps);
    }

    internal static void Check(JointPrior prior, IReadOnlyList<double> precisions)
    {
        Require.Size(precisions.Count, prior.SensorCount, "precisions", "values");
        Require.That(precisions.All(precision => precision >= 0), "precisions", $"must not be negative or NaN");
    }

    private static Dense Residual(JointPrior prior, IReadOnlyList<double> precisions)
    {
        Check(prior, precisions);
        var conditioning = new Conditioning(Dense.Of(prior.MeasurementFactor).Transpose(), precisions);
        return conditioning.Residual(Dense.Of(prior.StateFactor).Transpose());
    }
}
