namespace Acuity.Formats;

/// <summary>Puts the labelled rows and columns of one table into the order in which another table names them.</summary>
internal sealed class Binding(string place, ICollection<string> warnings)
{
    /// <summary>Whether labels only number the rows, as a data frame's default index does.</summary>
    public static bool IsNumbering(IReadOnlyList<string> labels) =>
        labels.Count > 0 && labels[0] is "0" or "1"
        && labels.Index().All(label => label.Item == Invariant($"{label.Index + (labels[0] == "0" ? 0 : 1)}"));

    public static bool Share(IReadOnlyList<string>? first, IReadOnlyList<string>? second)
    {
        var index = new NameIndex(second ?? []);
        return first?.Any(name => index.Find(name) is not null) == true;
    }

    /// <summary>The names along a square matrix, if it has any.</summary>
    public static IReadOnlyList<string>? NamesOf(Table square) =>
        square.ColumnNames ?? (square.RowLabels is { } labels && !IsNumbering(labels) ? labels : null);

    public Table Rows(Table table, IReadOnlyList<string>? expected) =>
        Order(table.RowLabels, expected, "row") is { } order ? table.PickRows(order) : table;

    public Table Columns(Table table, IReadOnlyList<string>? expected) =>
        Order(table.ColumnNames, expected, "column") is { } order ? table.PickColumns(order) : table;

    /// <summary>A square matrix with both axes in one order: the expected one, or else that of its columns.</summary>
    public Table Square(Table table, IReadOnlyList<string>? expected = null)
    {
        if (table.Values.RowCount != table.Values.ColumnCount)
        {
            return table;
        }

        var aligned = Rows(table, table.ColumnNames);
        return Order(NamesOf(aligned), expected, "column") is { } order ? aligned.PickRows(order).PickColumns(order) : aligned;
    }

    public void SayPositionCounts(IReadOnlyList<string> given, IReadOnlyList<string> expected, string noun)
    {
        if (!IsNumbering(given) && !IsNumbering(expected))
        {
            warnings.Add(
                $"{place}: none of its {noun}s' names, such as {Wording.Quote(given[0])}, is one of the expected, such as "
                + $"{Wording.Quote(expected[0])}. They are taken by position.");
        }
    }

    /// <summary>The labels, each replaced by the known name that it holds, unless position says all that those few names do.</summary>
    public IReadOnlyList<string> Resolve(IReadOnlyList<string> labels, IReadOnlyList<string> known)
    {
        if (IsNumbering(labels) || IsNumbering(known))
        {
            return labels;
        }

        var resolved = new HeldNames(known).Resolve(labels);
        var renamed = Lists.Where(resolved.Length, k => resolved[k] != labels[k]);
        var agreesWithPosition = labels.Count == known.Count && renamed.All(k => resolved[k] == known[k]);
        if (renamed.Length < labels.Count && agreesWithPosition && !Share(labels, known))
        {
            return labels;
        }

        HeldNames.Say(labels, resolved, place, warnings);
        return resolved;
    }

    public InputException Unknown(string name, IReadOnlyList<string> known) =>
        new(place, $"{Wording.Quote(name)} is not a known name. {Wording.Suggest(name, known)}");

    /// <summary>For each expected name, where it stands among the given ones; null where the order is right, or position counts.</summary>
    public int[]? Order(IReadOnlyList<string>? given, IReadOnlyList<string>? expected, string noun)
    {
        if (given is null || expected is null || given.SequenceEqual(expected))
        {
            return null;
        }

        given = Resolve(given, expected);

        // R numbers the rows from 1 and pandas from 0, and neither names anything by that.
        if (!Share(given, expected) || (IsNumbering(given) && IsNumbering(expected)))
        {
            SayPositionCounts(given, expected, noun);
            return null;
        }

        var index = new NameIndex(expected);
        var order = Lists.Of(expected.Count, _ => -1);
        foreach (var (at, name) in given.Index())
        {
            // A name that repeats, as a device's does at every step, pairs up in order.
            var places = index.FindAll(name);
            if (places.Count == 0)
            {
                throw Unknown(name, expected);
            }

            var free = places.FindIndex(candidate => order[candidate] < 0);
            Require.That(free >= 0, place, $"has more than one {noun} named {Wording.Quote(name)}");
            order[places[free]] = at;
        }

        var absent = expected.Where((_, at) => order[at] < 0).ToList();
        Require.That(absent.Count == 0, place, $"has no {noun} for {Wording.List(absent)}");
        return order;
    }
}
