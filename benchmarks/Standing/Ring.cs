namespace Acuity.Benchmarks;

/// <summary>Uneven advection and diffusion on a ring, with correlated noise, and a sensor of uneven cost on each state.</summary>
internal sealed class Ring
{
    public const double Cap = 20;

    private const double Decay = 0.98;
    private const double NoiseVariance = 0.1;
    private const double NoiseLength = 3;
    private const int StepsInADay = 12;

    // About midway between what no sensor and all sensors leave.
    private const double ScheduledVariance = 0.2;

    public Ring(int states, Random random)
    {
        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
        Transition = Matrix<double>.Build.Dense(states, states);
        for (var state = 0; state < states; state++)
        {
            var advection = Between(0.1, 0.4);
            var diffusion = Between(0.02, 0.15);
            Transition[state, state] = Decay * (1 - advection - (2 * diffusion));
            Transition[state, (state + states - 1) % states] = Decay * (advection + diffusion);
            Transition[state, (state + 1) % states] = Decay * diffusion;
        }

        double[] sizes = [.. Enumerable.Range(0, states).Select(_ => Between(0.5, 1.5))];
        double Correlation(int i, int j) => Math.Exp(-Math.Min(Math.Abs(i - j), states - Math.Abs(i - j)) / NoiseLength);
        Noise = Matrix<double>.Build.Dense(states, states, (i, j) => NoiseVariance * sizes[i] * sizes[j] * Correlation(i, j));
        Costs = [.. Enumerable.Range(0, states).Select(_ => Between(1, 2))];
    }

    public Matrix<double> Transition { get; }

    public Matrix<double> Noise { get; }

    public double[] Costs { get; }

    public static (string Name, Bound Bound)[] Bounds =>
        [("variance", Bound.Variance(1)), ("mean", Bound.MeanVariance(1)), ("matrix", Bound.Covariance(1))];

    public DesignProblem Problem(Bound bound) =>
        new(Prior.Standing(Transition, Noise, Matrix<double>.Build.DenseIdentity(Costs.Length)), bound) { MaxPrecisions = [Cap] };

    /// <summary>A problem file for a schedule under a tariff that swings by half, with a bound on each variance.</summary>
    public object Scheduled(int steps, bool isOnOff = false)
    {
        var states = Costs.Length;
        var sensorMatrix = Matrix<double>.Build.DenseIdentity(states).ToRowArrays();
        var model = new { name = "linear", transition = Transition.ToRowArrays(), processNoise = Noise.ToRowArrays(), sensorMatrix };
        double Tariff(int step) => 1 + (0.5 * Math.Sin(Math.Tau * step / StepsInADay));
        var cost = Enumerable.Range(0, steps).SelectMany(step => Costs.Select(each => each * Tariff(step)));
        return new
        {
            prior = new { kind = "model", model, mean = new double[states], covariance = NoiseVariance },
            schedule = new { steps, onOff = isOnOff },
            bound = new { variance = ScheduledVariance },
            sensors = new { cost, maxPrecision = Cap },
        };
    }

    /// <summary>The bound at the geometric mean of what no sensor and all sensors leave.</summary>
    public Bound Midway(Bound bound) =>
        bound with { Scale = Math.Sqrt(Posterior.BestRatio(Problem(bound)) * Posterior.Ratio(Problem(bound), new double[Costs.Length])) };
}
