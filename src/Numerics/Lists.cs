namespace Acuity.Numerics;

internal static class Lists
{
    /// <summary>The items at the given indices, in the indices' order.</summary>
    public static T[] Pick<T>(this IReadOnlyList<T> items, IReadOnlyList<int> indices)
    {
        var picked = new T[indices.Count];
        for (var k = 0; k < picked.Length; k++)
        {
            picked[k] = items[indices[k]];
        }

        return picked;
    }

    /// <summary>0, 1, 2 and so on.</summary>
    public static int[] Indices(int count) => [.. Enumerable.Range(0, count)];

    /// <summary>At most so many of the indices below a count, evenly spaced.</summary>
    public static int[] Evenly(int count, int most) => Of(Math.Min(count, most), k => (int)((long)k * count / Math.Min(count, most)));

    /// <summary>The indices, below a count, at which a condition holds.</summary>
    public static int[] Where(int count, Func<int, bool> condition)
    {
        List<int> indices = [];
        for (var i = 0; i < count; i++)
        {
            if (condition(i))
            {
                indices.Add(i);
            }
        }

        return [.. indices];
    }

    /// <summary>The indices, ordered by a score from the highest down. Ties keep their order.</summary>
    public static int[] Descending(this IEnumerable<int> indices, Func<int, double> score) => [.. indices.OrderByDescending(score)];

    /// <summary>A value for each index below a count.</summary>
    public static T[] Of<T>(int count, Func<int, T> value)
    {
        var values = new T[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = value(i);
        }

        return values;
    }
}
