using System.Collections.Concurrent;
using Acuity.Numerics;

namespace Acuity.Tests;

/// <summary>
/// Random problems with any mix of targets, installed sensors, noise floors, scenarios and shrinkage, and their textbook ratio.
/// </summary>
internal static class Questions
{
    public static DesignProblem Any(Random random, int sensors = 8, int failures = 0)
    {
        bool Maybe() => random.Next(2) == 0;
        var isHistory = Maybe();
        var states = isHistory ? sensors : random.Next(2, 6);
        var options = new CovarianceOptions { Shrinkage = Maybe() ? 0.2 : 0 };
        var rows = isHistory && options.Shrinkage > 0 && Maybe() ? sensors / 4 + 2 : 30;
        JointPrior Draw()
        {
            var common = random.Noise(rows, 3);
            Matrix<double> Table(int columns) => (common * random.Noise(3, columns)) + (0.3 * random.Noise(rows, columns));
            return isHistory
                ? Prior.FromReadings(Table(sensors), null, options)
                : Prior.FromEnsemble(Table(states), Table(sensors), 1, options);
        }

        Targets?[] targets = [null, Targets.Of(states - 1, 0), Targets.Weighted(random.Noise(2, states))];
        NoiseFloor?[] floors =
        [
            null, NoiseFloor.Independent(Lists.Of(sensors, i => 0.1 * (i % 3))), NoiseFloor.Correlated(0.1 * random.Definite(sensors)),
        ];
        Bound[] bounds = [Bound.Covariance(1), Bound.FractionOfPrior(0.5), Bound.Variance(1), Bound.MeanVariance(1)];
        var problem = new DesignProblem(Draw(), bounds[random.Next(4)])
        {
            Targets = targets[random.Next(3)],
            NoiseFloor = floors[random.Next(3)],
            OtherScenarios = Maybe() ? [Draw()] : [],
            Installed = Maybe() ? Lists.Of(sensors, i => i == 1 ? 0.5 : 0) : [0],
            MaxPrecisions = [10],
            Failures = failures,
        };
        var none = Posterior.Ratio(problem, Lists.Of(sensors, problem.InstalledPrecision));
        return problem.AtScale(double.Lerp(Posterior.BestRatio(problem), none, 0.1 + (0.5 * random.NextDouble())));
    }

    /// <summary>The same for a standing network on small linear systems, of which some are unstable or have singular noise.</summary>
    public static DesignProblem AnyStanding(Random random, int sensors, int failures = 0)
    {
        bool Maybe() => random.Next(2) == 0;
        var states = random.Next(2, 5);
        double[] radii = [0.5, 0.9, 1.15];
        JointPrior Draw() => Kalman.Draw(random, states, sensors, radii[random.Next(3)], Maybe() ? states : states - 1).ToPrior();
        Targets?[] targets = [null, Targets.Of(states - 1, 0), Targets.Weighted(random.Noise(2, states))];
        NoiseFloor?[] floors =
        [
            null, NoiseFloor.Independent(Lists.Of(sensors, i => 0.1 * (i % 3))), NoiseFloor.Correlated(0.1 * random.Definite(sensors)),
        ];
        Bound[] bounds = [Bound.Covariance(1), Bound.Variance(1), Bound.MeanVariance(1)];
        var problem = new DesignProblem(Draw(), bounds[random.Next(3)])
        {
            Targets = targets[random.Next(3)],
            NoiseFloor = floors[random.Next(3)],
            OtherScenarios = Maybe() && Maybe() ? [Draw()] : [],
            Installed = Maybe() ? Lists.Of(sensors, i => i == 1 ? 0.5 : 0) : [0],
            MaxPrecisions = [10],
            Failures = failures,
        };
        var best = Posterior.BestRatio(problem);
        var none = Math.Min(20 * best, Posterior.Ratio(problem, Lists.Of(sensors, problem.InstalledPrecision)));
        return problem.AtScale(double.Lerp(best, none, 0.1 + (0.5 * random.NextDouble())));
    }

    /// <summary>The same for a field: from a kernel with or without its mean, from a survey, or from a history.</summary>
    public static DesignProblem AnyField(Random random, int places, int failures = 0)
    {
        var where = Kriging.Scattered(random, places);
        var kernel = new Kernel((KernelShape)random.Next(3), 1, 0.2 + random.NextDouble(), 0.02 + (0.2 * random.NextDouble()));
        var prior = random.Next(4) switch
        {
            0 => Prior.FromKernel(kernel, where, mean: 1),
            1 => Prior.FromKernel(kernel, where),
            2 => Prior.FromSurvey([1, 0], where, kernel),
            _ => Prior.FromStations(Kriging.Rows(random, kernel, where, 30).RemoveColumn(places - 1), where, places > 5 ? null : kernel),
        };
        Targets?[] targets = [null, Targets.Of(places - 1, 0), Targets.Weighted(random.Noise(2, places))];
        Bound[] bounds = [Bound.Covariance(1), Bound.Variance(1), Bound.MeanVariance(1)];
        var problem = new DesignProblem(prior, bounds[random.Next(3)])
        {
            Targets = targets[random.Next(3)],
            NoiseFloor = random.Next(3) == 0 ? NoiseFloor.Independent(0.05) : null,
            MaxPrecisions = [10],
            Failures = failures,
        };
        var best = Posterior.BestRatio(problem);
        var none = Math.Min(20 * best, Posterior.Ratio(problem, Lists.Of(places, problem.InstalledPrecision)));
        return problem.AtScale(double.Lerp(best, none, 0.1 + (0.5 * random.NextDouble())));
    }

    /// <summary>The ratio by its definition on covariances, in MathNet alone.</summary>
    public static double TextbookRatio(DesignProblem problem, IReadOnlyList<double> precisions) => Textbook(problem)(precisions);

    /// <summary>The same for many precisions, with the covariances formed once.</summary>
    public static Func<IReadOnlyList<double>, double> Textbook(DesignProblem problem)
    {
        var scenarios = problem.Scenarios
            .Select(prior => problem.IsStanding() ? Settling(problem, prior) : Updating(problem, prior))
            .ToArray();
        var devices = ChannelsOfEachDevice(problem);
        return precisions =>
        {
            var used = Lists.Where(precisions.Count, sensor => precisions[sensor] > 0);
            var losses = devices.Where(device => problem.Failures > 0 && used.Contains(device[0]));
            var outcomes = losses.Select(lost => used.Except(lost).ToArray()).Append(used);
            return outcomes.Max(left => scenarios.Max(ratio => ratio(left, precisions)));
        };
    }

    /// <summary>The ratio at each step of a schedule, by a plain Kalman filter, in the worst scenario and after the worst loss.</summary>
    public static double[] TextbookByStep(DesignProblem problem, IReadOnlyList<double> precisions)
    {
        var schedule = problem.Prior.Source.Schedule!;
        var channels = problem.Prior.DeviceCount;
        var weights = Weights(problem);
        var floor = Floor(problem);
        Matrix<double> FloorAt(int step) => floor.SubMatrix(step * channels, channels, step * channels, channels);
        double[] Ratios(Kalman system, int[] lost)
        {
            double[][] steps = [.. precisions.Select((each, sensor) => lost.Contains(sensor % channels) ? 0 : each).Chunk(channels)];
            var posteriors = schedule.IsPeriodic
                ? system.SteadyCycle(steps, FloorAt)
                : system.Follow(Identity(system.F.RowCount), steps, FloorAt);
            double Ratio(Matrix<double> posterior) => Judge(problem.Bound, weights * posterior * weights.Transpose(), null);
            return Lists.Of(steps.Length, step => posteriors is null ? double.PositiveInfinity : Ratio(posteriors[step]));
        }

        var losses = ChannelsOfEachDevice(problem).Where(_ => problem.Failures > 0).Append([]);
        var cases = losses.SelectMany(lost => problem.Scenarios.Select(prior => Ratios(Kalman.Behind(prior), lost))).ToList();
        return Lists.Of(schedule.Steps, step => cases.Max(ratios => ratios[step]));
    }

    /// <summary>The same at the worst step under the bound.</summary>
    public static double TextbookAtWorst(DesignProblem problem, IReadOnlyList<double> precisions) =>
        TextbookByStep(problem, precisions).Skip(problem.Prior.Source.Schedule!.From - 1).Max();

    /// <summary>The sensors of the first step, in the order of the devices' first channels.</summary>
    public static int[][] ChannelsOfEachDevice(DesignProblem problem)
    {
        var listed = problem.Devices.Select(device => device.Channels.Order().ToArray()).ToList();
        var single = Lists.Indices(problem.Prior.DeviceCount).Except(listed.SelectMany(device => device));
        return [.. listed.Concat(single.Select(channel => new[] { channel })).OrderBy(device => device[0])];
    }

    private static Func<int[], IReadOnlyList<double>, double> Updating(DesignProblem problem, JointPrior prior)
    {
        if (prior.Source.Localization is DomainLocalization)
        {
            return (_, precisions) => Letkf.Ratio(problem, prior, precisions);
        }

        var joint = Covariances(problem, prior);
        return (used, precisions) => Ratio(problem.Bound, joint, used, precisions);
    }

    private static Func<int[], IReadOnlyList<double>, double> Settling(DesignProblem problem, JointPrior prior)
    {
        var weights = Weights(problem);
        var devices = ChannelsOfEachDevice(problem);
        int Rate(int channel) => Math.Max(1, problem.Every[Array.FindIndex(devices, own => own.Contains(channel)) % problem.Every.Count]);
        var cycle = Enumerable.Range(1, 100).First(steps => problem.Every.All(rate => steps % Math.Max(1, rate) == 0));
        double[] Due(double[] read, int step) => Lists.Of(read.Length, channel => (step + 1) % Rate(channel) == 0 ? read[channel] : 0);
        double SteadyStateAt(double[] read) => Kalman.Behind(prior)
            .SteadyCycle(Lists.Of(cycle, step => Due(read, step)), _ => Floor(problem))
            ?.Max(posterior => Judge(problem.Bound, weights * posterior * weights.Transpose(), null)) ?? double.PositiveInfinity;
        ConcurrentDictionary<string, double> known = [];
        return (used, precisions) =>
        {
            var read = Lists.Of(precisions.Count, sensor => used.Contains(sensor) ? precisions[sensor] : 0);
            return known.GetOrAdd(string.Join(' ', read), _ => SteadyStateAt(read));
        };
    }

    private static Matrix<double> Weights(DesignProblem problem) => problem.Targets?.Weights ?? Matrix<double>.Build.Dense(
        problem.TargetCount, problem.Prior.StateCount, (target, state) => (problem.Targets?.States![target] ?? target) == state ? 1 : 0);

    private static Matrix<double> Floor(DesignProblem problem) => problem.NoiseFloor?.Covariance
        ?? Matrix<double>.Build.DenseOfDiagonalArray(Lists.Of(problem.Prior.SensorCount, i => problem.NoiseFloor?.Variance(i) ?? 0));

    private static Joint Covariances(DesignProblem problem, JointPrior prior)
    {
        var build = Matrix<double>.Build;
        var isHistory = ReferenceEquals(prior.StateFactor, prior.MeasurementFactor);
        Matrix<double> Shrunk(Matrix<double> factor)
        {
            var covariance = factor.TransposeAndMultiply(factor);
            return covariance + (prior.Shrinkage / (1 - prior.Shrinkage) * build.DenseOfDiagonalVector(covariance.Diagonal()));
        }

        var weights = Weights(problem);
        var floor = Floor(problem);
        var cross = isHistory ? Shrunk(prior.StateFactor) : prior.StateFactor.TransposeAndMultiply(prior.MeasurementFactor);
        return new(weights * Shrunk(prior.StateFactor) * weights.Transpose(), weights * cross, Shrunk(prior.MeasurementFactor) + floor);
    }

    private static double Ratio(Bound bound, Joint prior, int[] used, IReadOnlyList<double> precisions)
    {
        var build = Matrix<double>.Build;
        var after = prior.Targets;
        if (used.Length > 0)
        {
            double Noise(int j, int k) => j == k ? 1 / precisions[used[k]] : 0;
            var readings = build.Dense(used.Length, used.Length, (j, k) => prior.Readings[used[j], used[k]] + Noise(j, k));
            var cross = build.Dense(used.Length, after.RowCount, (k, target) => prior.Cross[target, used[k]]);
            after -= cross.TransposeThisAndMultiply(readings.Solve(cross));
        }

        return Judge(bound, after, prior.Targets);
    }

    private static double Judge(Bound bound, Matrix<double> after, Matrix<double>? before)
    {
        var limit = bound.ScaledValue(0);
        return bound.Kind switch
        {
            BoundKind.Covariance => after.Evd().EigenValues.Max(value => value.Real) / limit,
            BoundKind.FractionOfPrior => before!.Solve(after).Evd().EigenValues.Max(value => value.Real) / limit,
            BoundKind.Variance => after.Diagonal().Maximum() / limit,
            _ => after.Diagonal().Average() / limit,
        };
    }

    private sealed record Joint(Matrix<double> Targets, Matrix<double> Cross, Matrix<double> Readings);
}
