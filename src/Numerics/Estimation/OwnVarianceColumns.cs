namespace Acuity.Numerics;

internal static class OwnVarianceColumns
{
    /// <summary>The same prior with the diagonal of its shrinkage written out as further columns of its factors.</summary>
    public static JointPrior WithOwnVariancesAsColumns(this JointPrior prior)
    {
        if (prior.OwnVariances is not { } own)
        {
            return prior;
        }

        var unlinked = Lists.Where(prior.StateCount, state => own.SensorOfState[state] < 0);
        var columns = prior.SensorCount + unlinked.Length;
        Require.That(
            (double)columns * (prior.StateCount + prior.SensorCount) <= Limits.Cells,
            "shrinkage",
            $"needs a full matrix here, which {columns:N0} stations are too many for. Bound the variances of states instead");

        var ofSensors = new Dense(prior.SensorCount, columns);
        var ofStates = new Dense(prior.StateCount, columns);
        for (var sensor = 0; sensor < prior.SensorCount; sensor++)
        {
            ofSensors[sensor, sensor] = Math.Sqrt(own.OfSensors[sensor]);
        }

        for (var state = 0; state < prior.StateCount; state++)
        {
            var sensor = own.SensorOfState[state];
            ofStates[state, sensor >= 0 ? sensor : prior.SensorCount + Array.BinarySearch(unlinked, state)] = Math.Sqrt(
                own.OfStates[state]);
        }

        var states = Dense.Of(prior.StateFactor).Beside(ofStates).ToMatrix();
        var isHistory = ReferenceEquals(prior.StateFactor, prior.MeasurementFactor);
        return prior.WithFactors(states, isHistory ? states : Dense.Of(prior.MeasurementFactor).Beside(ofSensors).ToMatrix());
    }
}
