namespace Acuity.Design;

/// <summary>Columns of a matrix too large to form. Each is worked out when it is first asked for, and kept while there is room.</summary>
/// <param name="compute">Gives the columns with some indices.</param>
internal sealed class KeptColumns(Func<int[], Dense> compute)
{
    private const int MostValues = 10_000_000;

    private readonly Dictionary<int, Dense> kept = [];

    /// <summary>One matrix of one column for each index. They are shared, so leave them unchanged.</summary>
    public Dense[] Of(int[] indices)
    {
        lock (kept)
        {
            var missing = Array.FindAll(indices, index => !kept.ContainsKey(index));
            var computed = missing.Length > 0 ? compute(missing) : default;
            foreach (var (k, index) in missing.Index())
            {
                kept[index] = computed.ColumnRange(k, 1).Clone();
            }

            var columns = Array.ConvertAll(indices, index => kept[index]);
            if ((long)kept.Count * computed.Rows > MostValues)
            {
                Array.ForEach([.. kept.Keys.Except(indices)], index => kept.Remove(index));
            }

            return columns;
        }
    }
}
