namespace Acuity.Formats;

/// <summary>Points out what would quietly spoil a covariance: gaps, dead stations, and codes for "missing" taken as readings.</summary>
internal static class ReadingsAudit
{
    private const int MostNamed = 5;

    private static readonly double[] Codes = [99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 999999, 32767, 32768];

    public static Table Apply(Table table, string path, IReadOnlyList<double> missing)
    {
        // A code in a float32 file is only the nearest float to what the user types.
        var values = missing.Count == 0
            ? table.Values
            : table.Values.Map(value => missing.Any(code => (float)code == (float)value) ? double.NaN : value, Zeros.Include);
        List<string> dead = [], strays = [];
        var gaps = 0L;
        foreach (var (station, column) in values.EnumerateColumnsIndexed())
        {
            var name = table.ColumnNames?[station] ?? Invariant($"column {station + 1}");
            var sorted = column.Where(value => !double.IsNaN(value)).Order().ToArray();
            gaps += column.Count - sorted.Length;
            if (sorted.Length < 2 || sorted[0] == sorted[^1])
            {
                dead.Add(name + (sorted.Length == 0 ? " (no readings)" : sorted.Length == 1 ? " (one reading)" : " (constant)"));
            }
            else if (FindStray(sorted) is { } stray)
            {
                var row = column.ToList().IndexOf(stray);
                strays.Add(Invariant($"{stray} in {name} at {table.RowLabels?[row] ?? Invariant($"data row {row + 1}")}"));
            }
        }

        Require.That(gaps < (long)values.RowCount * values.ColumnCount, path, $"holds only gaps");
        var twins = table.ColumnNames?.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key).ToList() ?? [];
        string?[] found =
        [
            gaps == 0
                ? null
                : Invariant(
                    $"{gaps:N0} of {(long)values.RowCount * values.ColumnCount:N0} readings are gaps. Each counts as a zero anomaly."),
            dead.Count == 0 ? null : $"no variance is known for {List(dead)}. Such a station is neither used nor covered by the bound.",
            strays.Count == 0 ? null : $"far outside its column: {List(strays)}. If that stands for a gap, say so with --missing.",
            twins.Count == 0 ? null : $"several columns are named {List(twins)}.",
        ];
        return table with
        {
            Values = values,
            Warnings = [.. table.Warnings, .. found.OfType<string>().Select(warning => $"{path}: {warning}")],
        };
    }

    private static string List(List<string> items) =>
        string.Join(", ", items.Take(MostNamed)) + (items.Count > MostNamed ? Invariant($" and {items.Count - MostNamed} more") : "");

    /// <summary>An extreme that lies far from all other values. A well-known code needs to lie less far.</summary>
    private static double? FindStray(double[] sorted)
    {
        foreach (var extreme in (ReadOnlySpan<double>)[sorted[0], sorted[^1]])
        {
            var rest = Array.FindAll(sorted, value => value != extreme);
            var trim = rest.Length / 50;
            var (low, high) = (rest[trim], rest[^(trim + 1)]);
            var isCode = Array.Exists(Codes, code => (float)code == (float)Math.Abs(extreme));
            if ((isCode || (rest.Length >= 8 && high > low))
                && Math.Max(low - extreme, extreme - high) > (isCode ? 1.5 : 10) * (high - low))
            {
                return extreme;
            }
        }

        return null;
    }
}
