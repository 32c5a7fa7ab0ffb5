namespace Acuity.Design;

/// <summary>A limit on each variance.</summary>
internal sealed class LimitsOnEach(LocalVariances variances) : LocalLimits(variances, variances.Pattern)
{
    protected override (double, double) WeightsOf(int term, double[] multipliers, double[] slacks) =>
        Weights(1 / Variances.Values[term], multipliers[term], slacks[term]);

    [MethodImpl(AggressiveOptimization)]
    protected override void Collect()
    {
        for (var limit = 0; limit < Count; limit++)
        {
            var entries = Pattern.EntriesOf(limit);
            Values[limit] = 1 / Variances.Values[limit];
            Vectors.Blend(Values[limit] * Values[limit], Variances.Slopes.AsSpan(entries), 0, Slopes.AsSpan(entries));
        }
    }
}
