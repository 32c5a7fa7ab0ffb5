namespace Acuity.Filters;

/// <summary>The Kalman update of one forecast, on the sensors that were read. The gain comes from the prior that the design used.</summary>
public sealed class Analysis
{
    private readonly Conditioning conditioning;

    /// <summary>Computes the gain and the new mean. See <see cref="IFilter.Analyze"/> for the arguments.</summary>
    public Analysis(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions)
    {
        var innovation = Innovations(forecast, readings, precisions);
        var prior = forecast.Prior.WithOwnVariancesAsColumns();
        Require.That(
            prior.Source.Localization is not DomainLocalization, "the forecast", $"is for a local analysis, which only the LETKF makes");
        Forecast = ReferenceEquals(prior, forecast.Prior) ? forecast : forecast with { Prior = prior, Anomalies = forecast.Anomalies };
        var read = precisions.Count(precision => precision > 0);
        Require.That(
            (double)prior.StateCount * read <= Limits.Cells,
            "filter",
            $"needs a gain of {prior.StateCount:N0} × {read:N0}, above {Limits.Cells:N0} values. A localised LETKF needs none");
        conditioning = new Conditioning(Dense.Of(prior.MeasurementFactor).Transpose(), precisions);
        Precisions = [.. Used.Select(sensor => precisions[sensor])];
        Gain = conditioning.TransposedGain(Dense.Of(prior.StateFactor).Transpose()).Transpose().ToMatrix();
        var mean = forecast.StateMean.ToArray();
        Product.AddTo(1, Dense.Of(Gain), [.. Used.Select(sensor => innovation[sensor])], mean);
        Mean = Vector<double>.Build.Dense(mean).Wrapped(forecast.StateAngles);
    }

    /// <summary>What is being updated.</summary>
    public Forecast Forecast { get; }

    /// <summary>The indices of the sensors with a precision above 0.</summary>
    public IReadOnlyList<int> Used => conditioning.Used;

    /// <summary>The precisions of those sensors.</summary>
    public IReadOnlyList<double> Precisions { get; }

    /// <summary>K: one row a state, one column a sensor in use.</summary>
    public Matrix<double> Gain { get; }

    /// <summary>The updated mean.</summary>
    public Vector<double> Mean { get; }

    /// <summary>The members' state anomalies over √(N−1), one column each.</summary>
    public Matrix<double> StateAnomalies => Forecast.Anomalies.StateFactor;

    /// <summary>The same for their readings, on the sensors in use.</summary>
    public Matrix<double> MeasurementAnomalies => field ??= OnUsed(Forecast.Anomalies.MeasurementFactor).ToMatrix();

    /// <summary>A factor of the posterior covariance that the design promised.</summary>
    public Matrix<double> PosteriorFactor() =>
        conditioning.Residual(Dense.Of(Forecast.Prior.StateFactor).Transpose()).Transpose().ToMatrix();

    /// <summary>Checks the arguments of an analysis. Gives each reading less its forecast, or 0 where it has no precision.</summary>
    internal static double[] Innovations(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(precisions);
        var sensors = forecast.Prior.SensorCount;
        Require.Size(readings.Count, sensors, "readings", "values");
        Require.Size(precisions.Count, sensors, "precisions", "values");
        Require.That(
            precisions.All(precision => precision is >= 0 and < double.PositiveInfinity), "precisions", $"must be finite and not negative");
        double InnovationOf(int sensor) => precisions[sensor] > 0 ? readings[sensor] - forecast.MeasurementMean[sensor] : 0;
        return Require.Finite(Vector<double>.Build.Dense(sensors, InnovationOf), "readings").Wrapped(forecast.SensorAngles).ToArray();
    }

    /// <summary>f(x) = 1/(1 + x + √(1 + x)), by which the symmetric square root damps the direction of an eigenvalue x.</summary>
    internal static double Damping(double value) => 1 / (1 + Math.Max(0, value) + Math.Sqrt(1 + Math.Max(0, value)));

    /// <summary>The mean with that factor.</summary>
    internal StateEstimate ToEstimate() => new(Mean, PosteriorFactor()) { Step = Forecast.Step };

    internal Dense OnUsed(Matrix<double> bySensor) => Dense.Of(bySensor).PickRows(Used);
}
