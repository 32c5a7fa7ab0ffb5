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

    // For each nearby sensor that has a variable. Its lever is cᵢ·∂dᵢ/∂x, and its bend what a noise floor adds to ∂²v/∂x².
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
                var lever = covariances[k] * update.InformationRate(k, precisions[sensor]);
                var floor = scenario.Floor(sensor);
                slopes[count] = weight * lever * covariances[k];
                entries[count] = new Entry(k, lever, slopes[count], 2 * slopes[count] * floor / (1 + (floor * precisions[sensor])));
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
            var lever = 2 * weight * ofCurvature * own.Lever;
            var slope = ofSlopes * own.Slope;
            matrix[variables[j], variables[j]] += ofCurvature * own.Bend;
            for (var i = j; i < variables.Length; i++)
            {
                var value = (lever * covariances[entries[i].Row] * entries[i].Lever) + (slope * entries[i].Slope);

                // Two channels of one device meet on the diagonal, where the entry above it counts too.
                var times = i > j && variables[i] == variables[j] ? 2 : 1;
                matrix[Math.Max(variables[i], variables[j]), Math.Min(variables[i], variables[j])] += times * value;
            }
        }
    }

    private readonly record struct Entry(int Row, double Lever, double Slope, double Bend);
}
