namespace Acuity.Abstractions;

/// <summary>A capability of a back end: it heeds <see cref="VarianceRequest.Ties"/>. Any other is given an SDP.</summary>
internal interface IHeedsTies;

/// <summary>Variables that must be equal in groups: x = T z, with one z for each group, in the order of their first variables.</summary>
internal sealed class TiedVariables
{
    private readonly int[] groups;

    /// <param name="keys">One for each variable. Those with the same key are tied.</param>
    public TiedVariables(int[] keys)
    {
        Dictionary<int, int> groupOfKey = [];
        groups = new int[keys.Length];
        foreach (var (variable, key) in keys.Index())
        {
            groupOfKey.TryAdd(key, groupOfKey.Count);
            groups[variable] = groupOfKey[key];
        }

        Count = groupOfKey.Count;
    }

    /// <summary>The number of groups.</summary>
    public int Count { get; }

    /// <summary>The group of a variable. Any that follow the tied ones are groups of their own.</summary>
    public int GroupOf(int variable) => variable < groups.Length ? groups[variable] : variable - groups.Length + Count;

    /// <summary>Tᵀx.</summary>
    public double[] Sums(IReadOnlyList<double> values)
    {
        var sums = new double[values.Count - groups.Length + Count];
        for (var variable = 0; variable < values.Count; variable++)
        {
            sums[GroupOf(variable)] += values[variable];
        }

        return sums;
    }

    /// <summary>The z whose T z is nearest to x.</summary>
    public double[] Means(IReadOnlyList<double> values) =>
        [.. Sums(values).Zip(Sums([.. values.Select(_ => 1.0)]), (sum, count) => sum / count)];

    /// <summary>T z.</summary>
    public double[] Spread(IReadOnlyList<double> values) =>
        [.. Enumerable.Range(0, values.Count - Count + groups.Length).Select(variable => values[GroupOf(variable)])];

    public double[] Averaged(IReadOnlyList<double> values) => Spread(Means(values));
}
