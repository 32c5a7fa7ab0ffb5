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

    /// <summary>The indices, below a count, at which a condition holds.</summary>
    public static int[] Where(int count, Func<int, bool> condition) => [.. Enumerable.Range(0, count).Where(condition)];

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
