namespace Acuity.Design;

/// <summary>
/// An unknown mean is a level whose variance is far above that with which the readings leave it. A posterior variance is then too low by
/// at most their ratio. The field's own variance sets that size, unless the sensors are rougher than the field varies.
/// </summary>
internal static class VagueLevel
{
    /// <summary>The level has this many times the variance that readings leave it. More would cost the solvers digits.</summary>
    public const double Vagueness = 1e5;

    // A level that falls short by less than this factor stays, so that few problems are changed, and each only once.
    private const double Leeway = 10;

    // Weights whose sum is within this share of their size are those of a contrast.
    private const double Rounding = 1e-12;

    /// <summary>The problem with a level that is vague enough for any design which answers it.</summary>
    public static DesignProblem ForDesigns(DesignProblem problem)
    {
        if (!problem.Scenarios.Any(prior => prior.Hints.HasVagueLevel))
        {
            return problem;
        }

        problem.Check();
        var installed = Lists.Of(problem.Prior.SensorCount, problem.InstalledPrecision);
        var ofTheAnswer = problem.SeeksAccuracy || !problem.Bound.IsStated ? OfTheBestSensor(problem) : AllowedByTheBound(problem);
        return Raised(problem, Math.Min(ofTheAnswer, NoiseOfTheMean(problem, installed)));
    }

    /// <summary>The same, and for some precisions too.</summary>
    public static DesignProblem ForReadings(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        if (!problem.Scenarios.Any(prior => prior.Hints.HasVagueLevel))
        {
            return problem;
        }

        ProblemChecks.CheckPrecisions(problem.Prior, precisions);
        return Raised(ForDesigns(problem), NoiseOfTheMean(problem, precisions));
    }

    /// <summary>A prior that was built anew, with the level that an earlier one of the same field had.</summary>
    public static JointPrior Like(JointPrior prior, JointPrior earlier) =>
        prior.Hints.HasVagueLevel && DeviationOf(earlier) > DeviationOf(prior) ? With(prior, DeviationOf(earlier)) : prior;

    private static double DeviationOf(JointPrior prior) => prior.StateFactor[0, 0];

    private static DesignProblem Raised(DesignProblem problem, double noise)
    {
        var wanted = Vagueness * noise;
        bool FallsShort(JointPrior prior) => prior.Hints.HasVagueLevel && Leeway * Math.Pow(DeviationOf(prior), 2) < wanted;
        return wanted <= Limits.Magnitude && problem.Scenarios.Any(FallsShort)
            ? problem.WithPriors(prior => FallsShort(prior) ? With(prior, Math.Sqrt(wanted)) : prior)
            : problem;
    }

    private static JointPrior With(JointPrior prior, double deviation)
    {
        var factor = prior.StateFactor.Clone();
        factor.SetColumn(0, Lists.Of(factor.RowCount, _ => deviation));
        return prior.WithFactors(factor, factor) with
        {
            Source = prior.Source,
            Hints = prior.Hints,
            OwnVariances = prior.OwnVariances,
            StateMeans = prior.StateMeans,
            MeasurementMeans = prior.MeasurementMeans,
        };
    }

    /// <summary>The variance that the noise of some readings leaves in their weighted mean. Infinite if there are none.</summary>
    private static double NoiseOfTheMean(DesignProblem problem, IReadOnlyList<double> precisions) =>
        1 / Selection.Of(precisions).Sensors.Sum(sensor => 1 / Noise(problem, sensor, precisions[sensor]));

    private static double Noise(DesignProblem problem, int sensor, double precision) =>
        (1 / precision) + (problem.NoiseFloor?.Variance(sensor) ?? 0);

    /// <summary>The most of that noise which a design can leave, and yet meet the bound.</summary>
    private static double AllowedByTheBound(DesignProblem problem)
    {
        var limits = Lists.Of(problem.TargetCount, problem.Bound.ScaledValue);
        if (problem.Targets?.Weights is not { } weights)
        {
            return limits.Min();
        }

        var prior = problem.Scenarios.First(each => each.Hints.HasVagueLevel);
        var withoutTheLevel = Dense.Of(prior.StateFactor).ColumnsFrom(1);
        var variances = Product.Of(Dense.Of(weights), withoutTheLevel).SquaredRowNorms();
        var squaredSums = weights.RowSums().PointwisePower(2);
        var sill = prior.Kernel!.Sill;
        return problem.Bound.Kind == BoundKind.MeanVariance
            ? AllowedBy(limits[0], squaredSums.Average(), variances.Average(), sill)
            : Enumerable.Range(0, limits.Length).Min(target => AllowedBy(limits[target], squaredSums[target], variances[target], sill));
    }

    /// <summary>
    /// With a noise n in the mean, a target keeps at least n s² of variance, where s is the sum of its weights. It also keeps at least
    /// P/(1 + sill/n), where P is its prior variance without the level. The second is what limits n for a contrast.
    /// </summary>
    private static double AllowedBy(double limit, double squaredSum, double variance, double sill)
    {
        var byTheSum = squaredSum > Rounding * Rounding * variance / sill ? limit / squaredSum : double.PositiveInfinity;
        return variance > limit ? Math.Min(byTheSum, sill * limit / (variance - limit)) : byTheSum;
    }

    /// <summary>The most accurate design leaves the mean no more noise than the best single sensor that can be afforded has.</summary>
    private static double OfTheBestSensor(DesignProblem problem)
    {
        var budget = problem.Budget ?? double.PositiveInfinity;
        double Affordable(int sensor)
        {
            var fitting = problem.Instruments.Where(each => each.Fits(sensor) && problem.Sites.PriceOf(each, sensor) <= budget);
            return problem.Instruments.Count > 0
                ? problem.PrecisionWith(fitting.MaxBy(instrument => instrument.Precision), sensor)
                : double.MinNumber(problem.MaxPrecision(sensor), budget / problem.Cost(sensor));
        }

        return Enumerable.Range(0, problem.Prior.SensorCount).Min(sensor => Noise(problem, sensor, Affordable(sensor)));
    }
}
