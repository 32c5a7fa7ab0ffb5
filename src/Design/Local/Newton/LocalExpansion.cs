namespace Acuity.Design;

/// <summary>
/// One target's whitened variance v to second order in the nearby precisions. In its own analysis, let cᵢ be the posterior covariance of
/// reading i with the state, C that of the readings, and dᵢ one over a reading's tapered noise. Then ∂v/∂dᵢ = −cᵢ² and
/// ∂²v/∂dᵢ∂dⱼ = 2 cᵢcⱼCᵢⱼ, each times the target's weight. One thread uses it for many targets.
/// </summary>
/// <param name="scenario">The scenario.</param>
/// <param name="variableOfSensor">The variable of each sensor, or −1.</param>
/// <param name="caps">Above 0 for each sensor that is in use, or may be.</param>
internal sealed class LocalExpansion(LocalScenario scenario, int[] variableOfSensor, double[] caps)
{
    private readonly LocalUpdate update = new(scenario);

    // One for each nearby sensor that has a variable.
    private readonly Entry[] entries = new Entry[scenario.Localization.MostNeighbours * scenario.Prior.Steps];
    private double weight;

    /// <summary>Gives v, and writes −∂v/∂x for each nearby sensor that has a variable.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double Evaluate(int target, double[] precisions, Span<double> slopes)
    {
        update.Analyze(scenario.States[target], precisions, caps);
        weight = scenario.Weights[target];
        var sensors = update.Sensors;
        var covariances = update.Covariances;
        var count = 0;
        for (var k = 0; k < sensors.Length; k++)
        {
            var sensor = sensors[k];
            if (variableOfSensor[sensor] >= 0)
            {
                var scaledCovariance = covariances[k] * update.InformationRate(k, precisions[sensor]);
                slopes[count] = weight * scaledCovariance * covariances[k];
                var floor = scenario.Floor(sensor);
                var floorCurvature = 2 * slopes[count] * floor / (1 + (floor * precisions[sensor]));
                entries[count] = new Entry(k, scaledCovariance, slopes[count], floorCurvature);
                count++;
            }
        }

        return weight * update.Variance;
    }

    /// <summary>Adds multiples of ∇²v and of ∇v∇vᵀ to the lower triangle of a matrix, for the target that was last evaluated.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddTo(EnvelopeCholesky matrix, double ofCurvature, double ofSlopes, ReadOnlySpan<int> variables)
    {
        for (var j = 0; j < variables.Length; j++)
        {
            var own = entries[j];
            var covariances = update.CovariancesOf(own.Row);
            var scaled = 2 * weight * ofCurvature * own.ScaledCovariance;
            var slope = ofSlopes * own.Slope;
            matrix[variables[j], variables[j]] += ofCurvature * own.FloorCurvature;
            for (var i = j; i < variables.Length; i++)
            {
                var value = (scaled * covariances[entries[i].Row] * entries[i].ScaledCovariance) + (slope * entries[i].Slope);

                // Two channels of one device meet on the diagonal, where the entry above it counts too.
                var times = i > j && variables[i] == variables[j] ? 2 : 1;
                matrix[Math.Max(variables[i], variables[j]), Math.Min(variables[i], variables[j])] += times * value;
            }
        }
    }

    /// <param name="Row">The sensor's place among all that are near.</param>
    /// <param name="ScaledCovariance">cᵢ·∂dᵢ/∂x.</param>
    /// <param name="Slope">−∂v/∂x.</param>
    /// <param name="FloorCurvature">What a noise floor adds to ∂²v/∂x².</param>
    private readonly record struct Entry(int Row, double ScaledCovariance, double Slope, double FloorCurvature);
}
