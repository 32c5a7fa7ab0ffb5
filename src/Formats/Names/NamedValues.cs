namespace Acuity.Formats;

/// <summary>The names of a prior's sensors or states, to which values can be given by name.</summary>
internal sealed class NamedValues
{
    private const string Others = "*";

    private readonly NameIndex index;
    private readonly int perStep;
    private readonly NameIndex leftOut;

    /// <param name="names">A name for each item. A device's name repeats at every step.</param>
    /// <param name="leftOut">Names that the user's data has, but that were left out. Values for those are passed over.</param>
    /// <param name="steps">The number of steps that the items cover.</param>
    public NamedValues(IReadOnlyList<string> names, IReadOnlyList<string> leftOut, int steps = 1)
    {
        Names = names;
        index = new NameIndex(names);
        perStep = names.Count / steps;
        this.leftOut = new NameIndex(leftOut);
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The items that a name means: a device at all its steps, or, as in name@2, at one.</summary>
    public List<int> Find(string name)
    {
        var items = index.FindAll(name);
        var at = name.LastIndexOf('@');
        if (items.Count == 0 && at > 0 && int.TryParse(name.AsSpan(at + 1), CultureInfo.InvariantCulture, out var step))
        {
            return index.FindAll(name[..at]).FindAll(item => (item / perStep) + 1 == step);
        }

        return items;
    }

    public bool KnowsAny(IEnumerable<string> names) => names.Any(name => name.Trim() == Others || Find(name).Count > 0);

    /// <summary>Whether so many values can be taken by position.</summary>
    public bool Fits(int count) => count == Names.Count || count == perStep;

    /// <summary>A value for every item. Those not named take the value of the name *, or else the fallback.</summary>
    public double[] Bind(IReadOnlyList<string> names, IReadOnlyList<double> values, double fallback, string place)
    {
        var bound = new double?[Names.Count];
        var others = fallback;

        // A value for one step overrules the device's value for all.
        var entries = Lists.Indices(names.Count).GroupBy(k => Find(names[k]).ToArray(), SameItems.Instance);
        foreach (var entry in entries.OrderByDescending(entry => entry.Key.Length))
        {
            var items = entry.Key;
            int[] given = [.. entry];
            if (items.Length == 0)
            {
                others = OthersAmong(names.Pick(given), values.Pick(given), place) ?? fallback;
                continue;
            }

            Require.That(
                given.Length == 1 || given.Length == items.Length, place, $"names {Wording.Quote(names[given[0]])} more than once");
            for (var k = 0; k < items.Length; k++)
            {
                bound[items[k]] = values[given[given.Length == 1 ? 0 : k]];
            }
        }

        return Array.ConvertAll(bound, value => value ?? others);
    }

    public InputException Unknown(string name, string place) =>
        new(place, $"{Wording.Quote(name)} is not a known name. {Wording.Suggest(name, Names)}");

    private double? OthersAmong(string[] unmatched, double[] values, string place)
    {
        if (Array.Find(unmatched, name => name.Trim() != Others && leftOut.Find(name) is null) is { } unknown)
        {
            throw Unknown(unknown, place);
        }

        var at = Array.FindIndex(unmatched, name => name.Trim() == Others);
        return at < 0 ? null : values[at];
    }
}
