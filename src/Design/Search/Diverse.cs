namespace Acuity.Design;

internal static class Diverse
{
    /// <summary>
    /// Up to <paramref name="count"/> of the candidates, by score. Neighbours on a smooth field score alike and add little to
    /// each other, so a candidate nearly parallel to one already picked waits until the distinct ones have had their turn.
    /// </summary>
    public static List<int> Pick(Dense vectors, IEnumerable<int> candidates, Func<int, double> score, int count)
    {
        int[] order = [.. candidates];
        Array.Sort(Array.ConvertAll(order, i => -score(i)), order);
        if (order.Length <= count)
        {
            return [.. order];
        }

        var (picked, units, overlaps) = (new List<int>(), new Dense(vectors.Rows, count), new double[count]);
        var closest = new double[order.Length];
        var compared = new int[order.Length];
        foreach (var limit in (ReadOnlySpan<double>)[0.9, 0.99, 0.999, 0.9999, 2])
        {
            for (var k = 0; k < order.Length && picked.Count < count; k++)
            {
                var vector = vectors.Column(order[k]);
                if (closest[k] >= limit)
                {
                    continue;
                }

                // Each candidate meets each picked one at most once.
                var length = Math.Max(Vectors.Norm(vector), 1e-300);
                var fresh = overlaps.AsSpan(0, picked.Count - compared[k]);
                Product.DotColumns(units.ColumnRange(compared[k], fresh.Length), vector, fresh);
                compared[k] = picked.Count;
                foreach (var overlap in fresh)
                {
                    closest[k] = Math.Max(closest[k], Math.Abs(overlap) / length);
                }

                if (closest[k] < limit)
                {
                    Vectors.Add(1 / length, vector, units.Column(picked.Count));
                    picked.Add(order[k]);
                    closest[k] = double.PositiveInfinity;
                }
            }
        }

        return picked;
    }
}
