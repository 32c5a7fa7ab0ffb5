namespace Acuity.Filters;

/// <summary>The Kalman update of one forecast, on the sensors that were read. The gain comes from the prior that the design used.</summary>
public sealed class Analysis
{
    private readonly Conditioning conditioning;

    /// <summary>Computes the gain and the new mean. See <see cref="IFilter.Analyze"/> for the arguments.</summary>
    public Analysis(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(precisions);
        var prior = forecast.Prior.WithOwnVariancesAsColumns();
        Require.Size(readings.Count, prior.SensorCount, "readings", "values");
        Require.Size(precisions.Count, prior.SensorCount, "precisions", "values");
        Require.That(
            precisions.All(precision => precision is >= 0 and < double.PositiveInfinity), "precisions", $"must be finite and not negative");
        Forecast = ReferenceEquals(prior, forecast.Prior) ? forecast : forecast with { Prior = prior, Anomalies = forecast.Anomalies };
        conditioning = new Conditioning(Dense.Of(prior.MeasurementFactor).Transpose(), precisions);
        Precisions = [.. Used.Select(sensor => precisions[sensor])];
        Gain = conditioning.TransposedGain(Dense.Of(prior.StateFactor).Transpose()).Transpose().ToMatrix();
        double InnovationOf(int sensor) => precisions[sensor] > 0 ? readings[sensor] - forecast.MeasurementMean[sensor] : 0;
        var innovation = Vector<double>.Build.Dense(prior.SensorCount, InnovationOf);
        Require.Finite(innovation, "readings").Wrapped(forecast.SensorAngles);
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

    /// <summary>The mean with that factor.</summary>
    internal StateEstimate ToEstimate() => new(Mean, PosteriorFactor()) { Step = Forecast.Step };

    internal Dense OnUsed(Matrix<double> bySensor) => Dense.Of(bySensor).PickRows(Used);
}
