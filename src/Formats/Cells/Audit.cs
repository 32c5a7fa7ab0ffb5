namespace Acuity.Formats;

/// <summary>Points out what would quietly spoil a covariance: dead and stuck stations, and codes for a gap taken as values.</summary>
internal sealed class Audit(TableKind kind, TableOptions options)
{
    private const int MostNamed = 5;

    // An extreme is a stray when it lies this many times the other values' range beyond them; a well-known code needs less.
    private const double StrayRanges = 10;
    private const double CodeRanges = 1.5;
    private const int LeastValuesForARange = 8;

    // That range leaves out one value in this many at each end, so that other strays do not widen it.
    private const int TrimmedOneIn = 50;

    // A sensor is stuck when it repeats a value at least this often, and longer than chance would allow.
    private const int LeastStuckRows = 10;
    private const double StuckChance = 1e-6;

    // More long runs than this are the quantity's nature, as with sunshine at night.
    private const int MostStuckRuns = 4;

    private static readonly float[] Codes = [99, 99.9f, 99.99f, 999, 999.9f, 999.99f, 9999, 9999.9f, 99999, 999999, 32767, 32768];

    private readonly List<string> dead = [];
    private readonly List<string> strays = [];
    private readonly List<string> stuck = [];

    /// <summary>A cell's true place in its file, after its row's label if it has one.</summary>
    public static string Place(Cells cells, int row, int column, string? label)
    {
        var place = cells.HasOnlyStations ? cells.RowPlace(row) : cells.CellPlace(row, column);
        return string.IsNullOrEmpty(label) ? place : $"{label} ({place})";
    }

    /// <summary>Examines one station's values, with NaN for a gap. Names and places are worked out only for a warning.</summary>
    public void Examine(ReadOnlySpan<double> values, Tally tally, Func<string> name, Func<int, string> place)
    {
        if (kind == TableKind.Matrix)
        {
            return;
        }

        if (tally.Count < 2 || tally.Lowest == tally.Highest)
        {
            if (kind == TableKind.Readings && !options.AreNewReadings)
            {
                var why = tally.Count switch { 0 => "no readings", 1 => "one reading", _ => Invariant($"constant at {tally.Lowest}") };
                dead.Add($"{name()} ({why})");
            }

            return;
        }

        var stray = FindStray(values, tally);
        if (stray is not null)
        {
            strays.Add(Invariant($"{stray} in {name()} at {place(values.IndexOf(stray.Value))}"));
        }

        if (kind == TableKind.Readings && tally.Repeats >= LeastStuckRows - 1 && FindStuck(values, tally) is { } run
            && values[run.First] != stray)
        {
            stuck.Add(Invariant($"{name()} at {values[run.First]} for {run.Length:N0} readings from {place(run.First)}"));
        }
    }

    public IEnumerable<string> Warnings(string path)
    {
        if (dead.Count > 0)
        {
            yield return $"{path}: no variance is known for {Wording.List(dead, MostNamed)}. "
                + $"Such a station {(options.Places.AddsPlaces ? "counts as a new place" : "is neither used nor covered by the bound")}.";
        }

        if (strays.Count > 0)
        {
            yield return $"{path}: far outside its column: {Wording.List(strays, MostNamed)}. "
                + $"If that stands for {(kind == TableKind.Ensemble ? "a failed member" : "a gap")}, say so with `missing`.";
        }

        if (stuck.Count > 0)
        {
            yield return $"{path}: stuck at one value: {Wording.List(stuck, MostNamed)}. If the sensor was out, say so with `missing`.";
        }
    }

    private static double? FindStray(ReadOnlySpan<double> values, Tally tally)
    {
        foreach (var extreme in (ReadOnlySpan<double>)[tally.Lowest, tally.Highest])
        {
            // Sorting every column would take longer than reading it, so a cheap test comes first.
            var isCode = Codes.AsSpan().Contains((float)Math.Abs(extreme));
            if (!isCode && tally.DeviationsFromRest(extreme) < StrayRanges)
            {
                continue;
            }

            double[] rest = [.. values.ToArray().Where(value => value != extreme && !double.IsNaN(value)).Order()];
            var low = rest[rest.Length / TrimmedOneIn];
            var high = rest[^((rest.Length / TrimmedOneIn) + 1)];
            var hasRange = isCode || (rest.Length >= LeastValuesForARange && high > low);
            if (hasRange && Math.Max(low - extreme, extreme - high) > (isCode ? CodeRanges : StrayRanges) * (high - low))
            {
                return extreme;
            }
        }

        return null;
    }

    private static (int First, int Length)? FindStuck(ReadOnlySpan<double> values, Tally tally)
    {
        List<(int First, int Length)> runs = [];
        var first = 0;
        for (var row = 1; row <= values.Length; row++)
        {
            if (row == values.Length || values[row] != values[first])
            {
                if (row - first >= LeastStuckRows)
                {
                    runs.Add((first, row - first));
                }

                first = row;
            }
        }

        if (runs.Count is 0 or > MostStuckRuns)
        {
            return null;
        }

        // The chance of a repeat is judged from the rest of the readings.
        var inRuns = runs.Sum(run => run.Length - 1);
        var chance = (tally.Repeats - inRuns + 1.0) / (tally.Count - inRuns + 1);
        var longest = runs.MaxBy(run => run.Length);
        return tally.Count * Math.Pow(chance, longest.Length - 1) < StuckChance ? longest : null;
    }
}
