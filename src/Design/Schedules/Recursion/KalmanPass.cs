namespace Acuity.Design;

/// <summary>A Kalman filter's covariance at each step of a schedule or, if that repeats, at each step of its steady cycle.</summary>
internal sealed class KalmanPass(TimeVaryingSystem system, bool usesRoots)
{
    // The share of an error that a sum over all cycles may leave out.
    private const double Tail = 1e-20;

    // What is left of a variance in a root of the cycle's covariance, as a share of it, is rounding.
    private const double Rounding = 1e-16;

    // The covariance form is good enough where it gives each variance of the square-root form within this share.
    private const double Agreement = 1e-11;

    public TimeVaryingSystem System => system;

    public KalmanStep[] Steps { get; } = new KalmanStep[system.Steps.Length];

    /// <summary>For a cycle: what carries an error from the end of one to the end of the next.</summary>
    public ClosedLoop? Cycle { get; private set; }

    /// <summary>A pass in the faster form, unless that loses digits at some typical precisions.</summary>
    public static KalmanPass Suiting(TimeVaryingSystem system, double[] precisions)
    {
        var exact = new KalmanPass(system, usesRoots: true);
        var fast = new KalmanPass(system, usesRoots: false);
        static bool Agree(KalmanStep first, KalmanStep second) => first.Posterior.Diagonal().Zip(second.Posterior.Diagonal())
            .All(pair => Math.Abs(pair.First - pair.Second) <= Agreement * pair.First);
        var agree = exact.TryRun(precisions) && fast.TryRun(precisions) && exact.Steps.Zip(fast.Steps, Agree).All(same => same);
        return agree ? fast : exact;
    }

    /// <summary>Runs at a precision for each reading, from the first step that has changed. False if the error has no bound.</summary>
    public bool TryRun(double[] precisions, int changed = 0)
    {
        if (!system.Schedule.IsPeriodic)
        {
            return TryRunFrom(changed == 0 ? KalmanStep.Start(system.StartRoot) : Steps[changed - 1], changed, precisions);
        }

        if (SteadyEnd(precisions) is not { } end || !TryRunFrom(end, 0, precisions))
        {
            return false;
        }

        var lap = Steps.Aggregate(Dense.Identity(system.StateCount), (earlier, step) => Product.Of(step.ClosedLoop, earlier));
        Cycle = ClosedLoop.Of(lap.SubtractedFromIdentity(), new Lazy<Dense>(() => lap.Magnitudes()), Tail);
        return Cycle is not null;
    }

    /// <summary>
    /// Zₜ = DₜDₜᵀ + Aₜ₊₁ᵀZₜ₊₁Aₜ₊₁ for each step: what an error there adds to the variances along some directions D, then and later.
    /// </summary>
    /// <param name="directions">D at a step, or null for none.</param>
    public Dense[] Adjoints(Func<int, Dense?> directions)
    {
        var adjoints = new Dense[Steps.Length];
        Dense Sweep(Dense later)
        {
            for (var step = Steps.Length - 1; step >= 0; step--)
            {
                if (directions(step) is { Columns: > 0 } own)
                {
                    Product.MultiplyLower(1, own, own.T, 1, later);
                    later.MirrorLower();
                }

                adjoints[step] = later;
                later = Product.Sandwich(Steps[step].ClosedLoop.T, later);
            }

            return later;
        }

        var ofOneLap = Sweep(new Dense(system.StateCount, system.StateCount));
        if (Cycle is { } cycle)
        {
            Sweep(cycle.Adjoint(ofOneLap));
        }

        return adjoints;
    }

    /// <summary>uᵀZ u with u = P h, for each reading: how fast the variances behind some adjoints fall with its precision.</summary>
    public double[] Gains(Dense[] adjoints)
    {
        var gains = new double[system.ReadingCount];
        for (var step = 0; step < Steps.Length; step++)
        {
            var cross = Product.Of(Steps[step].Posterior, system.Steps[step].Sensors);
            FilterTargets.Variances(cross, adjoints[step]).CopyTo(gains, step * system.Channels);
        }

        return gains;
    }

    private bool TryRunFrom(KalmanStep last, int first, double[] precisions)
    {
        for (var step = first; step < Steps.Length; step++)
        {
            SolveContext.ThrowIfAbandoned((double)Steps.Length * system.StateCount * system.StateCount * system.StateCount);
            var information = system.InformationRoot(step, precisions);
            last = usesRoots ? last.NextByRoots(system.Steps[step], information) : last.Next(system.Steps[step], information);
            Steps[step] = last;
            if (!double.IsFinite(Vectors.SquaredNorm(last.Posterior.Values)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The covariance at the end of the steady cycle. A cycle maps P to Q + A P (I + G P)⁻¹Aᵀ, which is one step of a Riccati equation.
    /// A run from P = 0 gives its Q, A and G.
    /// </summary>
    private KalmanStep? SteadyEnd(double[] precisions)
    {
        var states = system.StateCount;
        if (!TryRunFrom(KalmanStep.Start(new Dense(states, 1)), 0, precisions))
        {
            return null;
        }

        var lap = Dense.Identity(states);
        List<double> seen = [.. new double[states]];
        foreach (var step in Steps)
        {
            seen.AddRange(Product.Of(lap.T, step.Innovations).Values);
            lap = Product.Of(step.ClosedLoop, lap);
        }

        static Dense RootOf(Dense covariance) => Cholesky.RootWithin(covariance, Rounding).Beside(new Dense(covariance.Rows, 1));
        var sensors = Qr.CompressColumns(new Dense([.. seen], states, seen.Count / states));
        var lifted = new LinearSystem(lap, Steps[^1].Root ?? RootOf(Steps[^1].Posterior), sensors);
        var steady = SteadyState.Of(lifted, Lists.Of(sensors.Columns, _ => 1.0));
        return steady is null ? null : new KalmanStep(steady.Forecast, default, default, usesRoots ? RootOf(steady.Forecast) : null);
    }
}
