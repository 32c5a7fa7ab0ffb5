namespace Acuity.Design;

/// <summary>Picks by score, but spreads the picks: neighbours on a smooth field score alike and add little to each other.</summary>
internal static class DiversePicks
{
    // Of very many candidates, so many of the best are looked at, and as many more from all over the field.
    private const int Shortlist = 4000;

    // Without a covariance, each pick takes a pass over the candidates' factors. Beyond so many, the rest are then taken evenly.
    private const int MostSpread = 256;

    // A candidate waits while its correlation with one already picked is at least this, pass after pass.
    private static readonly double[] Likenesses = [0.9, 0.99, 0.999, 0.9999, 2];

    /// <summary>Picks up to so many of the candidates, which are in ascending order. The scores are those of all quantities.</summary>
    public static List<int> Pick(Quantities quantities, int[] candidates, double[] scores, int count)
    {
        if (candidates.Length <= count || count <= 0)
        {
            return [.. candidates.Take(count)];
        }

        var order = Rank(candidates, scores);
        var correlate = Correlator(quantities, order);
        var closest = new double[order.Length];
        var spread = quantities.SuitsCovariance ? count : Math.Min(count, MostSpread);
        List<int> picked = [];
        foreach (var likeness in Likenesses)
        {
            for (var k = 0; k < order.Length && picked.Count < spread; k++)
            {
                if (closest[k] < likeness)
                {
                    picked.Add(order[k]);
                    Raise(closest, correlate(k));
                    closest[k] = double.PositiveInfinity;
                }
            }
        }

        var left = Lists.Where(order.Length, k => double.IsFinite(closest[k]));
        picked.AddRange(order.Pick(left.Pick(Lists.Evenly(left.Length, count - picked.Count))));
        return picked;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Raise(double[] closest, double[] correlations)
    {
        for (var k = 0; k < closest.Length; k++)
        {
            closest[k] = double.MaxNative(closest[k], Math.Abs(correlations[k]));
        }
    }

    private static int[] Rank(int[] candidates, double[] scores)
    {
        if (candidates.Length > 2 * Shortlist)
        {
            var least = MathNet.Numerics.Statistics.ArrayStatistics.OrderStatisticInplace(
                scores.Pick(candidates), candidates.Length - Shortlist);
            var best = candidates.Where(candidate => scores[candidate] >= least).Take(Shortlist + 1);
            var all = candidates;
            candidates = [.. best.Union(Lists.Of(Shortlist, k => all[(int)((long)k * all.Length / Shortlist)]))];
        }

        int[] order = [.. candidates];
        Array.Sort(Array.ConvertAll(order, candidate => -scores[candidate]), order);
        return order;
    }

    /// <summary>Gives the correlations of the k-th of some quantities with all of them.</summary>
    private static Func<int, double[]> Correlator(Quantities quantities, int[] indices)
    {
        var correlations = new double[indices.Length];
        var deviations = Array.ConvertAll(indices, i => Math.Sqrt(quantities.VarianceBesideTheLevel(i)));
        var scales = Lists.Of(indices.Length, k => deviations[k] > 0 ? quantities.Scales[indices[k]] / deviations[k] : 0);
        if (quantities.SuitsCovariance)
        {
            return k =>
            {
                var column = quantities.Covariance.Column(indices[k]);
                for (var other = 0; other < indices.Length; other++)
                {
                    correlations[other] = column[indices[other]] * scales[other] * scales[k];
                }

                return correlations;
            };
        }

        var units = quantities.BesideTheLevel.PickRows(indices).ScaleRows(scales).Transpose();
        return k =>
        {
            Product.DotColumns(units, units.Column(k), correlations);
            return correlations;
        };
    }
}
