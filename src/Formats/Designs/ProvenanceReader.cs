namespace Acuity.Formats;

/// <summary>Reads what a saved design was made for, given the problem's index of each sensor in the file, or −1.</summary>
internal sealed class ProvenanceReader(int[] sensorOfEntry, int sensorCount)
{
    public Provenance Read(Fields saved)
    {
        if (saved.Optional("madeFor")?.Object() is not { } madeFor)
        {
            return new Provenance([saved.Optional("shrinkage") is { } weight ? Weight(weight) : 0]);
        }

        double[] priors = [.. madeFor.Required("priors").Items().Select(item => item.Number())];
        var shrinkage = madeFor.Required("shrinkage");
        double[] weights = [.. shrinkage.Items().Select(Weight)];
        return new Provenance(weights.Length > 0 ? weights : throw shrinkage.Fault($"is empty"))
        {
            Fingerprint = new Fingerprint(madeFor.Required("question").Text(), priors),
            NoiseFloor = madeFor.Optional("noiseFloor") is { } floor ? Floor(floor) : null,
        };
    }

    /// <summary>Null for a design that was not calibrated forwards. A sensor that the file lacks has no limit.</summary>
    public Adaptation? Adaptation(Fields saved)
    {
        if (saved.Optional("estimator")?.Object() is not { } estimator)
        {
            return null;
        }

        var limits = Lists.Of(sensorCount, _ => double.PositiveInfinity);
        foreach (var (item, sensor) in OneForEachEntry(estimator.Required("limits")).Zip(sensorOfEntry).Where(pair => pair.Second >= 0))
        {
            var limit = item.NumberOr(ifNull: double.PositiveInfinity);
            limits[sensor] = item.Placing(() => Require.Between(limit, 0, double.PositiveInfinity, item.Place));
        }

        var widening = estimator.Required("widening");
        return new Adaptation(limits, widening.Placing(() => Require.Between(widening.Number(), 1, Limits.Magnitude, widening.Place)));
    }

    private static double Weight(Field field) => field.Placing(() => Require.Between(field.Number(), 0, 1, field.Place));

    private static double Variance(Field field) => field.Placing(() => Require.Between(field.Number(), 0, Limits.Magnitude, field.Place));

    /// <summary>One variance for all, one for each of the file's sensors, or their covariance. Other sensors get no floor.</summary>
    private NoiseFloor Floor(Field field)
    {
        if (field.Value.ValueKind != JsonValueKind.Array)
        {
            return NoiseFloor.Independent(Variance(field));
        }

        var items = OneForEachEntry(field);
        var entries = Lists.Where(items.Length, entry => sensorOfEntry[entry] >= 0);
        if (items is not [{ Value.ValueKind: JsonValueKind.Array }, ..])
        {
            var variances = new double[sensorCount];
            Array.ForEach(entries, entry => variances[sensorOfEntry[entry]] = Variance(items[entry]));
            return NoiseFloor.Independent(variances);
        }

        Require.Cells(sensorCount, sensorCount, field.Place);
        var covariance = Matrix<double>.Build.Dense(sensorCount, sensorCount);
        foreach (var row in entries)
        {
            var cells = OneForEachEntry(items[row]);
            Array.ForEach(entries, column => covariance[sensorOfEntry[row], sensorOfEntry[column]] = cells[column].Number());
        }

        CovarianceRoot.Of(covariance, field.Place);
        return NoiseFloor.Correlated(covariance);
    }

    private Field[] OneForEachEntry(Field field)
    {
        Field[] items = [.. field.Items()];
        Require.Size(items.Length, sensorOfEntry.Length, field.Place, "values");
        return items;
    }
}
