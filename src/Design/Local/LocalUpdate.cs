namespace Acuity.Design;

/// <summary>
/// What the local analysis of one state leaves: the Kalman update on the sensors near to it, each with its precision times its taper. One
/// thread uses it for many states.
/// </summary>
internal sealed class LocalUpdate
{
    // A perfect reading is taken to have this share of its prior variance as its noise. Below that, rounding would pass for information.
    private const double LeastNoise = 1e-20;

    private readonly LocalScenario scenario;
    private readonly Dense states;
    private readonly Dense sensors;
    private readonly NearbySensors nearby;
    private readonly PotterRows rows;
    private readonly double[] covariances;

    public LocalUpdate(LocalScenario scenario)
    {
        this.scenario = scenario;
        states = Dense.Of(scenario.Prior.StateFactor);
        sensors = Dense.Of(scenario.Prior.MeasurementFactor);
        nearby = new NearbySensors(scenario.Localization, scenario.Prior.Steps);
        rows = new PotterRows(nearby.Capacity + 1, states.Columns);
        covariances = new double[nearby.Capacity];
    }

    /// <summary>The state's posterior variance. This and the members below are of the last <see cref="Analyze"/>.</summary>
    public double Variance { get; private set; }

    public ReadOnlySpan<int> Sensors => nearby.Sensors;

    /// <summary>The posterior covariance of what each of those sensors reads with the state.</summary>
    public ReadOnlySpan<double> Covariances => covariances.AsSpan(0, nearby.Count);

    /// <summary>That of one of those sensors with itself and each later one, by their places among them all.</summary>
    public ReadOnlySpan<double> CovariancesOf(int k) => rows.Covariances(k, firstNeeded: k);

    /// <summary>The posterior variance of a state, and nothing else.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double VarianceOf(int state, double[] precisions)
    {
        Load(state, precisions);
        for (var k = 0; k < nearby.Count; k++)
        {
            rows.Condition(k, Noise(k, precisions[Sensors[k]]), firstNeeded: k + 1);
        }

        return rows.Variance(nearby.Count);
    }

    /// <summary>Analyses a state, and follows each sensor that has a value above 0 in a second list. That includes all in use.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Analyze(int state, double[] precisions, double[] followed)
    {
        Load(state, followed);
        for (var k = 0; k < nearby.Count; k++)
        {
            if (precisions[Sensors[k]] > 0)
            {
                rows.Condition(k, Noise(k, precisions[Sensors[k]]), firstNeeded: 0);
            }
        }

        var ofTheState = rows.Covariances(nearby.Count, firstNeeded: 0);
        ofTheState[..^1].CopyTo(covariances);
        Variance = ofTheState[^1];
    }

    /// <summary>The noise variance that the analysis gives to one of the nearby sensors at some precision.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Noise(int k, double precision)
    {
        var sensor = Sensors[k];
        var noise = (scenario.Floor(sensor) + (1 / precision)) / nearby.Tapers[k];
        var variance = scenario.SensorVariances[sensor];
        return variance > 0 ? Math.Clamp(noise, LeastNoise * variance, double.MaxValue) : 1;
    }

    /// <summary>How fast one over that noise variance rises with the precision.</summary>
    [MethodImpl(AggressiveInlining)]
    public double InformationRate(int k, double precision)
    {
        var slowing = 1 + (scenario.Floor(Sensors[k]) * precision);
        return double.IsFinite(precision) ? nearby.Tapers[k] / slowing / slowing : 0;
    }

    /// <summary>By how much the state's variance falls if one of the nearby sensors goes from one precision to a higher one.</summary>
    public double Fall(int k, double precision, double raised)
    {
        var information = (1 / Noise(k, raised)) - (precision > 0 ? 1 / Noise(k, precision) : 0);
        return information > 0 ? covariances[k] * covariances[k] / (rows.Variance(k) + (1 / information)) : 0;
    }

    private void Load(int state, double[] values)
    {
        SolveContext.ThrowIfAbandoned(scenario.Work);
        nearby.Find(state, values);
        rows.Load(sensors, Sensors, states, state);
    }
}
