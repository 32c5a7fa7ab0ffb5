namespace Acuity.Formats;

/// <summary>The two tables of an ensemble, with the same member in each row.</summary>
internal sealed record Members(Table States, Table Measurements)
{
    /// <summary>Pairs rows by their labels, and drops a member that either table lacks or spoils.</summary>
    public static Members Pair(Table states, Table measurements, string place, ICollection<string> warnings)
    {
        var first = states.RowLabels;
        var second = measurements.RowLabels;
        var hasSameRows = states.Values.RowCount == measurements.Values.RowCount;
        if (first is not null && second is not null && !first.SequenceEqual(second))
        {
            var areOnlyNumbered = hasSameRows && Binding.IsNumbering(first) && Binding.IsNumbering(second);
            if (Binding.Share(first, second) && !areOnlyNumbered)
            {
                return Keep(states, measurements, ByLabel(first, second, place, warnings));
            }

            // Members carry the same labels in both tables; states and sensors do not.
            var isEitherNumbered = first.All(Vocabulary.IsWholeNumber) || Binding.IsNumbering(second);
            Require.That(
                states.Values.ColumnCount != measurements.Values.ColumnCount || isEitherNumbered,
                "states",
                $"looks transposed, as do the measurements: their rows have different labels. Each needs one row a member");
            warnings.Add(
                $"{place}: the members are labelled differently in the two tables, from {Wording.Quote(first[0])} and from "
                + $"{Wording.Quote(second[0])}. They are paired by position.");
        }

        var isWhole = states.SpoiltRows.Count + measurements.SpoiltRows.Count == 0;
        if (isWhole)
        {
            return new Members(states, measurements);
        }

        Require.Size(measurements.Values.RowCount, states.Values.RowCount, "measurements", "rows");

        return Keep(states, measurements, [.. Enumerable.Range(0, states.Values.RowCount).Select(row => new RowPair(row, row))]);
    }

    private static List<RowPair> ByLabel(
        IReadOnlyList<string> first, IReadOnlyList<string> second, string place, ICollection<string> warnings)
    {
        var own = new NameIndex(first);
        var other = new NameIndex(second);
        List<RowPair> pairs = [];
        foreach (var (row, label) in first.Index())
        {
            var matches = other.FindAll(label);
            Require.That(own.FindAll(label).Count == 1, "states", $"has more than one member labelled {Wording.Quote(label)}");
            Require.That(matches.Count <= 1, "measurements", $"has more than one member labelled {Wording.Quote(label)}");
            pairs.AddRange(matches.Select(match => new RowPair(row, match)));
        }

        Require.That(
            pairs.DistinctBy(pair => pair.Measurement).Count() == pairs.Count,
            "states",
            $"has members whose labels differ only in case, which the measurements do not tell apart");
        SayDropped(first, pairs.Select(pair => pair.State), "measurements");
        SayDropped(second, pairs.Select(pair => pair.Measurement), "states");
        return pairs;

        void SayDropped(IReadOnlyList<string> labels, IEnumerable<int> kept, string lacking)
        {
            var dropped = labels.Pick([.. Lists.Indices(labels.Count).Except(kept)]);
            if (dropped.Length > 0)
            {
                warnings.Add(
                    $"{place}: dropped {Wording.Count(dropped.Length, "member")} that the {lacking} lack: {Wording.List(dropped)}.");
            }
        }
    }

    private static Members Keep(Table states, Table measurements, List<RowPair> pairs)
    {
        var spoiltStates = states.SpoiltRows.ToHashSet();
        var spoiltMeasurements = measurements.SpoiltRows.ToHashSet();
        pairs.RemoveAll(pair => spoiltStates.Contains(pair.State) || spoiltMeasurements.Contains(pair.Measurement));
        Require.That(pairs.Count >= 2, "states", $"shares {pairs.Count} whole members with the measurements, but a covariance needs 2");
        return new Members(
            states.PickRows(pairs.ConvertAll(pair => pair.State)),
            measurements.PickRows(pairs.ConvertAll(pair => pair.Measurement)));
    }

    private readonly record struct RowPair(int State, int Measurement);
}
