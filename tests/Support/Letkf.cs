using Acuity.Numerics;

namespace Acuity.Tests;

/// <summary>The LETKF as Hunt, Kostelich and Szunyogh write it, in MathNet alone, and random problems for it.</summary>
internal static class Letkf
{
    /// <summary>The taper of Gaspari and Cohn, in its factored form.</summary>
    public static double Taper(double r) => r switch
    {
        >= 2 => 0,
        > 1 => Math.Pow(2 - r, 4) * ((r * r) + (2 * r) - 0.5) / (12 * r),
        _ => 1 - (5 * r * r / 3) + (5 * Math.Pow(r, 3) / 8) + (Math.Pow(r, 4) / 2) - (Math.Pow(r, 5) / 4),
    };

    /// <summary>Points one apart along a line.</summary>
    public static Matrix<double> Line(int count) => Matrix<double>.Build.Dense(count, 1, (place, _) => place);

    public static Matrix<double> Scattered(Random random, int count, int axes) =>
        Matrix<double>.Build.Dense(count, axes, (_, _) => random.NextDouble());

    /// <summary>The tapered precisions of one state's analysis.</summary>
    public static Matrix<double> Precisions(JointPrior prior, int state, IReadOnlyList<double> precisions)
    {
        var local = prior.Source.Localization!;
        var place = local.States.Row(state % local.States.RowCount);
        double Tapered(int sensor) =>
            precisions[sensor] * Taper((local.Devices.Row(sensor % prior.DeviceCount) - place).L2Norm() / local.HalfWidth);
        return Matrix<double>.Build.DenseOfDiagonalArray(Lists.Of(prior.SensorCount, Tapered));
    }

    /// <summary>The posterior covariance in the space of the members, for one state.</summary>
    public static Matrix<double> InEnsembleSpace(JointPrior prior, int state, IReadOnlyList<double> precisions)
    {
        var readings = prior.MeasurementFactor;
        return (Identity(readings.ColumnCount) + (readings.Transpose() * Precisions(prior, state, precisions) * readings)).Inverse();
    }

    public static double[] Variances(DesignProblem problem, JointPrior prior, IReadOnlyList<double> precisions)
    {
        var effective = Lists.Of(precisions.Count, sensor => 1 / ((problem.NoiseFloor?.Variance(sensor) ?? 0) + (1 / precisions[sensor])));
        double Variance(int state) =>
            prior.StateFactor.Row(state) * InEnsembleSpace(prior, state, effective) * prior.StateFactor.Row(state);
        return [.. (problem.Targets?.States ?? Lists.Indices(prior.StateCount)).Select(Variance)];
    }

    public static double Ratio(DesignProblem problem, JointPrior prior, IReadOnlyList<double> precisions)
    {
        var ratios = Variances(problem, prior, precisions).Select((variance, target) => variance / problem.Bound.ScaledValue(target));
        return problem.Bound.Kind == BoundKind.MeanVariance ? ratios.Average() : ratios.Max();
    }

    /// <summary>Members of a smooth field on the unit cube, at states and at sensors that lie elsewhere.</summary>
    public static JointPrior Field(Random random, Matrix<double> states, Matrix<double> devices, double halfWidth, int steps = 1)
    {
        const int Waves = 12;
        var frequencies = 3 * random.Noise(states.ColumnCount, Waves);
        var amplitudes = random.Noise(Waves, random.Next(3, 12)) / Math.Sqrt(Waves);
        Matrix<double> At(Matrix<double> places, int step) =>
            (places * frequencies).MapIndexed((_, wave, phase) => Math.Cos(phase + wave + (0.3 * step)), Zeros.Include) * amplitudes;
        var readings = Enumerable.Range(1, steps).Select(step => At(devices, step)).Aggregate((above, below) => above.Stack(below));
        return Prior.ForLocalAnalysis(new JointPrior(At(states, steps), readings, steps), states, devices, halfWidth);
    }

    /// <summary>A problem with any mix of targets, installed sensors, a floor and scenarios, whose bound is within reach.</summary>
    public static DesignProblem Any(Random random, int states, int devices, int steps = 1, double? halfWidth = null)
    {
        bool Maybe() => random.Next(2) == 0;
        var axes = random.Next(1, 4);
        var ofStates = Scattered(random, states, axes);
        var ofDevices = Scattered(random, devices, axes);
        JointPrior Draw() => Field(random, ofStates, ofDevices, halfWidth ?? 0.25 + (0.4 * random.NextDouble()), steps);
        var problem = new DesignProblem(Draw(), Maybe() ? Bound.Variance(1) : Bound.MeanVariance(1))
        {
            Targets = Maybe() ? Targets.Of(states - 1, 0) : null,
            NoiseFloor = Maybe() ? NoiseFloor.Independent(Lists.Of(devices, device => 0.1 * (device % 3))) : null,
            OtherScenarios = Maybe() ? [Draw()] : [],
            Installed = Maybe() ? Lists.Of(devices, device => device == 1 ? 0.5 : 0) : [0],
            MaxPrecisions = [10],
        };
        return WithinReach(problem, random);
    }

    public static DesignProblem WithinReach(DesignProblem problem, Random random)
    {
        var unscaled = problem.AtScale(1);
        var none = Posterior.Ratio(unscaled, Lists.Of(problem.Prior.SensorCount, problem.InstalledPrecision));
        return problem.AtScale(1.001 * double.Lerp(Posterior.BestRatio(unscaled), none, 0.1 + (0.5 * random.NextDouble())));
    }

    /// <summary>Lorenz-96 on its ring, with a sensor at each state.</summary>
    public static Scenario Lorenz(int size, IFilter filter, int steps = 1)
    {
        var ring = LocalizedEstimator.Ring(size);
        var model = new StateSpaceModel(Dynamics.Lorenz96(size), Devices.Identity(size))
        {
            StateCoordinates = ring,
            DeviceCoordinates = ring,
        };
        var mean = 2 + (3 * new Random(0).Noise(size, 1).Column(0));
        return new Scenario(model, Gaussian.Estimate(mean, Matrix<double>.Build.Diagonal(size, size, 0.1)), filter, steps);
    }
}
