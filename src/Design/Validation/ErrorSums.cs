namespace Acuity.Design;

/// <summary>Sums of squared errors over some samples: for each state, or for each pair of states.</summary>
internal sealed class ErrorSums(int states, bool asMatrix)
{
    private readonly Dense sums = new(states, asMatrix ? states : 1);
    private readonly double[] counts = new double[states];

    /// <summary>Adds samples that share one gain and one pattern of gaps. The sensors' noise is added analytically, as K Λ⁻¹Kᵀ.</summary>
    /// <param name="anomalies">The true states less their expected values, one column a sample, NaN where unknown. Overwritten.</param>
    /// <param name="innovations">The noise-free readings less their expected values, for the sensors read.</param>
    /// <param name="transposedGain">Kᵀ.</param>
    /// <param name="precisions">Λ, for the sensors read.</param>
    public void Add(Dense anomalies, Dense innovations, Dense transposedGain, double[] precisions)
    {
        var unknown = Enumerable.Range(0, states).Where(state => double.IsNaN(anomalies[state, 0])).ToArray();
        Product.Multiply(-1, transposedGain.T, innovations, 1, anomalies);
        var factor = anomalies.Beside(transposedGain.Transpose().ScaleColumns(k => Math.Sqrt(anomalies.Columns / precisions[k])));
        for (var state = 0; state < states; state++)
        {
            counts[state] += anomalies.Columns;
        }

        foreach (var state in unknown)
        {
            factor.RowRange(state, 1).Clear();
            counts[state] -= anomalies.Columns;
        }

        Vectors.Add(1, asMatrix ? Product.Outer(factor).Values : factor.Transpose().SquaredColumnNorms(), sums.Values);
    }

    public static ErrorSums Pool(IEnumerable<ErrorSums> batches)
    {
        ErrorSums? total = null;
        foreach (var batch in batches)
        {
            total ??= new ErrorSums(batch.counts.Length, batch.sums.Columns > 1);
            Vectors.Add(1, batch.sums.Values, total.sums.Values);
            Vectors.Add(1, batch.counts, total.counts);
        }

        return total!;
    }

    /// <summary>The mean squared errors. Each state is divided by the root of its own count, as in a prior with gaps.</summary>
    public Dense Mean()
    {
        var scales = Array.ConvertAll(counts, count => count > 0 ? 1 / Math.Sqrt(count) : 0);
        var mean = sums.Clone().ScaleRows(scales);
        return mean.Columns > 1 ? mean.ScaleColumns(state => scales[state]) : mean.ScaleRows(scales);
    }
}
