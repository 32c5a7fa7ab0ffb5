namespace Acuity.Abstractions;

/// <summary>Devices that cannot always see, and whose own readings tell when.</summary>
internal interface IMayBeHidden
{
    /// <summary>Whether a device reads anything, given what all would read at that step if they could.</summary>
    bool Sees(int device, ReadOnlySpan<double> readings);
}

internal static class Visibility
{
    /// <summary>The sensors that see nothing, given the readings of one or more steps.</summary>
    public static int[] Hidden(IMeasurementModel devices, IList<double> readings)
    {
        if (devices is not IMayBeHidden model)
        {
            return [];
        }

        var count = devices.DeviceCount;
        double[] all = [.. readings];
        return [.. Enumerable.Range(0, all.Length).Where(i => !model.Sees(i % count, all.AsSpan(i - (i % count), count)))];
    }

    /// <summary>A forecast in which a sensor that is expected to see nothing tells nothing.</summary>
    public static Forecast OfThoseSeen(Forecast forecast, IMeasurementModel devices)
    {
        var hidden = Hidden(devices, forecast.MeasurementMean);
        JointPrior Blinded(JointPrior prior)
        {
            var factor = prior.MeasurementFactor.Clone();
            factor.ClearRows(hidden);
            return prior.WithFactors(prior.StateFactor, factor) with { Source = prior.Source };
        }

        if (hidden.Length == 0)
        {
            return forecast;
        }

        var blinded = Blinded(forecast.Prior);
        var isLocalised = !ReferenceEquals(forecast.Anomalies, forecast.Prior);
        return forecast with { Prior = blinded, Anomalies = isLocalised ? Blinded(forecast.Anomalies) : blinded };
    }
}
