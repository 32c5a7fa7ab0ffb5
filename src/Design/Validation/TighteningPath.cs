namespace Acuity.Design;

/// <summary>
/// Tightens a history's problem by any factor. The bound falls only as far as a station's own sensor could meet it by itself. Below
/// that, the covariance is inflated instead, so that more and more stations need their own sensor, and none needs a better one.
/// </summary>
internal sealed class TighteningPath
{
    // The least factor on the bound; null where own sensors cannot meet it, so that inflation would lead nowhere.
    private readonly double? tightestBound;

    public TighteningPath(DesignProblem problem)
    {
        var ofOwnSensors = OwnSensors.BestRatio(problem) * TighteningValidator.AboveTheBest;
        tightestBound = ofOwnSensors < 1 && problem.Bound.Kind != BoundKind.FractionOfPrior ? ofOwnSensors : null;
    }

    /// <summary>Whether every factor has a design, but for the rules on sites.</summary>
    public bool HasNoEnd => tightestBound is not null;

    /// <summary>The part of a factor that is on the bound.</summary>
    public double OfTheBound(double factor) => Math.Max(factor, tightestBound ?? 0);

    /// <summary>The factor on the covariance that makes up the rest.</summary>
    public double Inflation(double factor) => OfTheBound(factor) / factor;

    public DesignProblem Apply(DesignProblem problem, double factor)
    {
        var scaled = problem.Scaled(OfTheBound(factor));
        return Inflation(factor) > 1 ? scaled.WithPriors(prior => Inflated(prior, Inflation(factor))) : scaled;
    }

    private static JointPrior Inflated(JointPrior history, double inflation)
    {
        var factor = history.StateFactor * Math.Sqrt(inflation);
        var variances = history.OwnVariances?.OfStates.Select(variance => inflation * variance).ToArray();
        return history.WithFactors(factor, factor) with
        {
            OwnVariances = variances is null ? null : history.OwnVariances! with { OfStates = variances, OfSensors = variances },
        };
    }
}
