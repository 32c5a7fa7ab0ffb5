namespace Acuity.Design;

/// <summary>
/// The sensors with their units taken out: each row bᵢ of B is scaled to unit length, and its precision becomes the
/// strength μᵢ = λᵢ‖bᵢ‖², which is its signal-to-noise ratio.
/// </summary>
/// <param name="Directions">bᵢ/‖bᵢ‖, as columns.</param>
/// <param name="Variances">‖bᵢ‖².</param>
/// <param name="Costs">The cost of a unit of strength.</param>
/// <param name="Caps">The highest strength: 0 for a sensor that is forbidden or never varies.</param>
internal sealed record Candidates(Dense Directions, double[] Variances, double[] Costs, double[] Caps)
{
    public int Count => Costs.Length;

    /// <summary>Takes over the storage of <paramref name="sensors"/>, whose columns are the bᵢ.</summary>
    public static Candidates Of(Dense sensors, Func<int, double> cost, Func<int, double> cap)
    {
        var variances = sensors.NormalizeColumns();
        var (costs, caps) = (new double[variances.Length], new double[variances.Length]);
        for (var i = 0; i < variances.Length; i++)
        {
            variances[i] *= variances[i];
            var alive = variances[i] > 0 && cost(i) / variances[i] < 1e300;
            (costs[i], caps[i]) = alive ? (cost(i) / variances[i], cap(i) * variances[i]) : (1, 0);
        }

        return new Candidates(sensors, variances, costs, caps);
    }

    public int[] Allowed() => [.. Enumerable.Range(0, Count).Where(i => Caps[i] > 0)];

    /// <summary>A strength for every sensor: the caps on <paramref name="sensors"/>, and 0 elsewhere.</summary>
    public double[] CapsOn(IEnumerable<int> sensors)
    {
        var strengths = new double[Count];
        foreach (var sensor in sensors)
        {
            strengths[sensor] = Caps[sensor];
        }

        return strengths;
    }

    public double[] ToStrengths(IReadOnlyList<double> precisions) =>
        [.. precisions.Select((precision, i) => Variances[i] > 0 ? precision * Variances[i] : 0)];

    public double[] ToPrecisions(double[] strengths) => [.. strengths.Select((strength, i) => strength > 0 ? strength / Variances[i] : 0)];
}
