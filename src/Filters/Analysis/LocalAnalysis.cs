namespace Acuity.Filters;

/// <summary>The ETKF's update for each state by itself, on the readings near to it, with their precisions tapered.</summary>
internal sealed class LocalAnalysis
{
    // States are shared out between the threads in parts of so many.
    private const int StatesPerPart = 64;

    private readonly Forecast forecast;
    private readonly DomainLocalization localization;
    private readonly double[] innovations;
    private readonly double[] precisions;
    private readonly double[] mean;
    private readonly Dense priorStates;
    private readonly Dense priorSensors;
    private readonly Dense memberSensors;
    private readonly Dense anomalies;

    public LocalAnalysis(
        Forecast forecast, DomainLocalization localization, IReadOnlyList<double> readings, IReadOnlyList<double> precisions)
    {
        innovations = Analysis.Innovations(forecast, readings, precisions);
        this.forecast = forecast;
        this.localization = localization;
        this.precisions = [.. precisions];
        mean = forecast.StateMean.ToArray();
        priorStates = Dense.Of(forecast.Prior.StateFactor);
        priorSensors = Dense.Of(forecast.Prior.MeasurementFactor);
        memberSensors = Dense.Of(forecast.Anomalies.MeasurementFactor);
        anomalies = Dense.Of(forecast.Anomalies.StateFactor).Clone();
    }

    public (Vector<double> Mean, Dense Anomalies) Run()
    {
        Workers.For((mean.Length + StatesPerPart - 1) / StatesPerPart, parallel: true, this, static (analysis, part) => analysis.Run(part));
        return (Vector<double>.Build.Dense(mean).Wrapped(forecast.StateAngles), anomalies);
    }

    private void Run(int part)
    {
        SolveContext.ThrowIfAbandoned();
        var nearby = new NearbySensors(localization, forecast.Prior.Steps);
        for (var state = part * StatesPerPart; state < Math.Min(mean.Length, (part + 1) * StatesPerPart); state++)
        {
            nearby.Find(state, precisions);
            if (nearby.Count > 0)
            {
                Analyze(state, nearby);
            }
        }
    }

    /// <summary>
    /// With S = Λ½B on the nearby readings and the state's row a, the mean moves by (Λ½d)ᵀ(I + S Sᵀ)⁻¹S a for the innovations d, and the
    /// anomalies by −Sᵀf(S Sᵀ) S a, with the f of the ETKF. As there, the last S is the members' own.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Analyze(int state, NearbySensors nearby)
    {
        var sensors = nearby.Sensors;
        var roots = new double[sensors.Length];
        var scaled = new Dense(sensors.Length, priorStates.Columns);
        var own = new double[priorStates.Columns];
        for (var k = 0; k < roots.Length; k++)
        {
            roots[k] = Math.Sqrt(nearby.Tapers[k] * precisions[sensors[k]]);
        }

        for (var column = 0; column < own.Length; column++)
        {
            own[column] = priorStates[state, column];
            for (var k = 0; k < roots.Length; k++)
            {
                scaled[k, column] = roots[k] * priorSensors[sensors[k], column];
            }
        }

        var weights = Weights(scaled, own).ScaleRows(roots);
        for (var k = 0; k < roots.Length; k++)
        {
            mean[state] += weights[k, 0] * innovations[sensors[k]];
            for (var member = 0; member < anomalies.Columns; member++)
            {
                anomalies[state, member] -= weights[k, 1] * memberSensors[sensors[k], member];
            }
        }
    }

    /// <summary>(I + S Sᵀ)⁻¹S a and f(S Sᵀ) S a, side by side. The eigenvalues are those of S Sᵀ or of SᵀS, whichever is smaller.</summary>
    private static Dense Weights(Dense scaled, double[] own)
    {
        if (scaled.Rows >= scaled.Columns)
        {
            return Product.Of(scaled, Damped(Product.Gram(scaled), own));
        }

        var seen = new double[scaled.Rows];
        Product.AddTo(1, scaled, own, seen);
        return Damped(Product.Outer(scaled), seen);
    }

    /// <summary>(I + M)⁻¹x and f(M) x, side by side.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static Dense Damped(Dense symmetric, double[] operand)
    {
        var (values, vectors) = SymmetricEigen.Decompose(symmetric);
        var both = new Dense(operand.Length, 2);
        for (var k = 0; k < values.Length; k++)
        {
            var vector = vectors.Column(k);
            var along = Vectors.Dot(vector, operand);
            Vectors.Add(along / (1 + Math.Max(0, values[k])), vector, both.Column(0));
            Vectors.Add(along * Analysis.Damping(values[k]), vector, both.Column(1));
        }

        return both;
    }
}
