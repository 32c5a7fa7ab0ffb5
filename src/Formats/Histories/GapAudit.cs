using System.Numerics;

namespace Acuity.Formats;

/// <summary>Counts a history's gaps, and finds the stations that are never read at the same time.</summary>
internal sealed class GapAudit(Table table, string path, TableOptions options)
{
    private const int RowsPerWord = 64;

    // Pairs are compared among this many stations, those with the fewest readings.
    private const int MostCompared = 3000;

    // Two stations are on different clocks when they share fewer than one in this many of the readings in their common span.
    private const int SharedOneIn = 20;
    private const int LeastReadingsForAClock = 5;

    private readonly Dense values = Dense.Of(table.Values);

    /// <summary>Warns of the gaps, given the number of readings of each station.</summary>
    public void Report(int[] counts, List<string> warnings)
    {
        var cells = (long)values.Rows * values.Columns;
        var gaps = cells - counts.Sum(count => (long)count);
        Require.That(gaps < cells || options.AreSteps, path, $"holds only gaps");
        if (gaps == 0)
        {
            return;
        }

        warnings.Add(Invariant($"{path}: {gaps:N0} of {cells:N0} readings are gaps."));
        if (options.AreNewReadings)
        {
            // Stations that never overlap matter only to a covariance.
            return;
        }

        var stations = Enumerable.Range(0, counts.Length)
            .Where(station => counts[station] >= 2)
            .OrderBy(station => counts[station])
            .Take(MostCompared)
            .Order()
            .Select(PresenceOf)
            .ToArray();
        ReportPairs(stations, warnings);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Overlap(Presence first, Presence second)
    {
        var shared = 0;
        for (var word = 0; word < first.Bits.Length; word++)
        {
            shared += BitOperations.PopCount(first.Bits[word] & second.Bits[word]);
        }

        return shared;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Presence PresenceOf(int column)
    {
        var readings = values.Column(column);
        var bits = new ulong[(values.Rows / RowsPerWord) + 1];
        for (var row = 0; row < readings.Length; row++)
        {
            bits[row / RowsPerWord] |= (double.IsNaN(readings[row]) ? 0UL : 1UL) << (row % RowsPerWord);
        }

        return new Presence(table.ColumnNames?[column] ?? Invariant($"column {column + 1}"), bits);
    }

    private void ReportPairs(Presence[] stations, List<string> warnings)
    {
        List<string> examples = [];
        var apart = 0;
        var offset = new int[stations.Length];
        for (var i = 0; i < stations.Length; i++)
        {
            for (var j = i + 1; j < stations.Length; j++)
            {
                var shared = Overlap(stations[i], stations[j]);
                if (AreOnDifferentClocks(stations[i], stations[j], shared))
                {
                    offset[i]++;
                    offset[j]++;
                }

                apart += shared < 2 ? 1 : 0;
                if (shared < 2 && examples.Count < 3)
                {
                    examples.Add($"{stations[i].Name} with {stations[j].Name}");
                }
            }
        }

        // A pair or two may take turns. Where most stations miss at least half of the others, the rows are not common times.
        if (2 * offset.Count(count => count > 0 && 2 * count >= stations.Length - 1) >= Math.Max(1, stations.Length - 1) || IsSplit(offset))
        {
            RefuseOffsetClocks(stations);
        }

        if (apart > 0)
        {
            warnings.Add(
                $"{path}: {Wording.Count(apart, "pair")} of stations never overlap, such as {string.Join(", ", examples)}. "
                + "Their correlation is not measured, and only follows from the other stations.");
        }
    }

    /// <summary>Whether some station misses all the others.</summary>
    private static bool IsSplit(int[] offset) => offset.Length > 1 && offset.Contains(offset.Length - 1);

    private bool AreOnDifferentClocks(Presence first, Presence second, int shared)
    {
        if (table.Times is null || shared * SharedOneIn >= Math.Min(first.Count, second.Count))
        {
            return false;
        }

        // Each is read between the other's readings, time after time.
        var turns = 0;
        var place = 0;
        foreach (var row in first.Rows)
        {
            var before = place;
            while (place < second.Rows.Length && second.Rows[place] < row)
            {
                place++;
            }

            turns += place > before ? 1 : 0;
        }

        return turns >= LeastReadingsForAClock && shared * SharedOneIn < turns;
    }

    private void RefuseOffsetClocks(Presence[] stations)
    {
        var times = table.Times!;
        TimeSpan UsualStep(Presence station) =>
            station.Rows.Zip(station.Rows.Skip(1), (before, after) => (times[after] - times[before]).Duration())
                .Order()
                .ElementAt((station.Rows.Length - 1) / 2);
        Require.That(
            options.Gaps == GapRule.Zero,
            path,
            $"its stations are read at different times. Join their clocks with `every: {TimeStep.Suggest(stations.Max(UsualStep))}`");
    }

    /// <summary>The rows in which a station was read, as a list and as bits.</summary>
    private sealed record Presence(string Name, ulong[] Bits)
    {
        public int Count { get; } = Bits.Sum(BitOperations.PopCount);

        public int[] Rows => field ??= Lists.Where(Bits.Length * RowsPerWord, IsRead);

        private bool IsRead(int row) => (Bits[row / RowsPerWord] & (1UL << (row % RowsPerWord))) != 0;
    }
}
