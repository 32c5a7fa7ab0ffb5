using ChiSquared = MathNet.Numerics.Distributions.ChiSquared;

namespace Acuity.Design;

/// <summary>How far a station's own sensor is trusted over the covariance, and the design that trusts nothing else.</summary>
internal static class OwnSensors
{
    // A station of which nothing is assumed has this many times the variance that matters there.
    private const double Vagueness = 1e6;

    /// <summary>
    /// The <see cref="Adaptation.Limits"/> for some precisions, whose error is to be a multiple of the bound. With a noise variance R that
    /// is within the variance V allowed at its station, the limit is 1, and the error at worst 2R. A rougher sensor would drag a good
    /// estimate along with its noise, so its limit is √(1 + 2 ln(R/V)). Where the covariance is right, that adds under 3% of V.
    /// </summary>
    public static double[] LimitsFor(DesignProblem problem, IReadOnlyList<double> precisions, double scale)
    {
        var limits = Lists.Of(precisions.Count, _ => double.PositiveInfinity);
        var used = Selection.Of(precisions).Sensors;
        var allowed = Allowed(problem);
        var posteriors = new Lazy<IReadOnlyList<double>>(
            () => Posterior.TargetVariances(problem with { Bound = Bound.Unstated, Targets = Targets.Of(used) }, precisions));
        foreach (var (k, sensor) in used.Index())
        {
            var noise = (1 / precisions[sensor]) + (problem.NoiseFloor?.Variance(sensor) ?? 0);
            var variance = allowed[sensor] * scale ?? posteriors.Value[k];
            limits[sensor] = Math.Sqrt(1 + (2 * Math.Log(Math.Max(1, noise / variance))));
        }

        return limits;
    }

    /// <summary>
    /// The problem in which no station tells of another, and nothing is known before a reading. Each station that the bound depends on
    /// then needs a sensor, whose reading is its estimate.
    /// </summary>
    public static DesignProblem Problem(DesignProblem problem)
    {
        var prior = problem.Prior;
        if (problem.Bound.Kind == BoundKind.FractionOfPrior)
        {
            var factor = Whitening.Observe(prior.WithOwnVariancesAsColumns(), problem.Targets).Targets.Factor;
            problem = problem with { Bound = Bound.Covariance(Product.Outer(factor).Scale(problem.Bound.ScaledValue(0)).ToMatrix()) };
        }

        var allowed = Allowed(problem);
        var variances = Posterior.Variances(prior, new double[prior.SensorCount]);
        var own = Lists.Of(prior.StateCount, station => Vagueness * (allowed[station] ?? variances[station]));
        foreach (var station in prior.UnknownStates)
        {
            own[station] = 0;
        }

        var nothingShared = Matrix<double>.Build.Dense(prior.StateCount, 1);
        var independent = prior.WithFactors(nothingShared, nothingShared) with
        {
            OwnVariances = new OwnVariances(own, own, Lists.Indices(prior.StateCount)),
        };
        return problem with { Prior = independent, OtherScenarios = [] };
    }

    /// <summary>The ratio where each station's estimate is the reading of its best sensor. Infinite if a loss must be survived.</summary>
    public static double BestRatio(DesignProblem problem)
    {
        var prior = problem.Prior;
        double Noise(int station) => (1 / problem.BestPrecision(station)) + (problem.NoiseFloor?.Variance(station) ?? 0);
        var deviations = Lists.Of(prior.StateCount, station => Math.Sqrt(Math.Min(Noise(station), Limits.Magnitude)));
        foreach (var station in prior.UnknownStates)
        {
            deviations[station] = 0;
        }

        // Where only the stations' own variances count, one column holds them all.
        var ratio = new ErrorRatio(problem, prior);
        var errors = problem.Targets?.Weights is { } weights
            ? Dense.Of(weights).Clone().ScaleColumns(station => deviations[station])
            : TrainedFilter.TargetsOf(
                ratio.IsMatrix ? Dense.Identity(deviations.Length).ScaleRows(deviations) : new Dense(deviations, deviations.Length, 1),
                problem.Targets);
        var sums = new ErrorSums(problem.TargetCount, ratio.IsMatrix);
        sums.Add(errors, samples: 1, unknown: []);
        return problem.Failures > 0 ? double.PositiveInfinity : ratio.Ratio(sums);
    }

    /// <summary>The factor on its variance within which the sensors' noise stays over so many rows, with a given chance.</summary>
    public static double NoiseAllowance(DesignProblem problem, double rows, double chance)
    {
        var targets = problem.TargetCount;
        if (problem.Bound.IsMatrix && targets > 1)
        {
            // The largest singular value of a Gaussian matrix exceeds √rows + √targets + t with a chance below exp(−t²/2).
            return Math.Pow(1 + ((Math.Sqrt(targets) + Math.Sqrt(-2 * Math.Log(1 - chance))) / Math.Sqrt(rows)), 2);
        }

        var ofEach = problem.Bound.Kind == BoundKind.MeanVariance ? chance : Math.Pow(chance, 1.0 / targets);
        return Math.Max(1, ChiSquared.InvCDF(rows, ofEach) / rows);
    }

    /// <summary>The stations that a limit of the bound depends on, and that have a history.</summary>
    public static int[] Needed(DesignProblem problem)
    {
        var limited = Lists.Where(problem.TargetCount, target => double.IsFinite(problem.Bound.ScaledValue(target)));
        var stations = problem.Targets switch
        {
            null => limited,
            { Weights: { } weights } => Lists.Where(weights.ColumnCount, station => limited.Any(target => weights[target, station] != 0)),
            { States: var states } => states!.Pick(limited),
        };
        return [.. stations.Except(problem.Prior.UnknownStates)];
    }

    /// <summary>The variance that the bound allows each station; null where it sets no such limit.</summary>
    private static double?[] Allowed(DesignProblem problem)
    {
        var allowed = new double?[problem.Prior.StateCount];
        var limitsStations = problem.Targets?.Weights is null && problem.Bound.Kind != BoundKind.FractionOfPrior;
        foreach (var target in Lists.Where(problem.TargetCount, each => limitsStations && double.IsFinite(problem.Bound.ScaledValue(each))))
        {
            allowed[problem.Targets?.States![target] ?? target] = problem.Bound.ScaledValue(target);
        }

        return allowed;
    }
}
