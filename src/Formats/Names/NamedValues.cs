namespace Acuity.Formats;

/// <summary>The names of a prior's sensors or states, to which values can be given by name.</summary>
/// <param name="names">Gives a name for each item, if any is needed. A device's name repeats at every step.</param>
/// <param name="leftOutNames">Names that the user's data has, but that were left out. Values for those are passed over.</param>
/// <param name="steps">The number of steps that the items cover.</param>
internal sealed class NamedValues(Func<IReadOnlyList<string>> names, IReadOnlyList<string> leftOutNames, int steps = 1)
{
    private const string Others = "*";

    private readonly NameIndex leftOut = new(leftOutNames);

    /// <summary>The letter of names such as m1, where an item that has a name of its own answers to its number too.</summary>
    public char? NumberedBy { get; init; }

    /// <summary>Tells what a name is that is no item's, where it knows better than a guess at the spelling.</summary>
    public Func<string, string?>? Hint { get; init; }

    public IReadOnlyList<string> Names => field ??= names();

    private NameIndex Index => field ??= new NameIndex(Names);

    private Func<string, List<int>>? Aliases { get; init; }

    private int PerStep => Names.Count / steps;

    public static NamedValues OfSensors(JointPrior prior, IReadOnlyList<string> leftOut) =>
        new(() => Lists.Of(prior.SensorCount, prior.SensorName), leftOut, prior.Steps)
        {
            NumberedBy = prior.Source.IsNumbered ? 'm' : null,
        };

    public static NamedValues OfStates(JointPrior prior, IReadOnlyList<string> leftOut) =>
        new(() => Lists.Of(prior.StateCount, prior.StateName), leftOut) { NumberedBy = prior.Source.IsNumbered ? 's' : null };

    /// <summary>A model's inputs at each step of a window.</summary>
    public static NamedValues OfInputs(Filters.Scenario scenario)
    {
        var inputs = LinearMatrices.InputsOf(scenario.Model);
        return new(() => Lists.Of(inputs.Count * scenario.Steps, input => inputs[input % inputs.Count]), [], scenario.Steps);
    }

    /// <summary>The same items, which also answer to further names.</summary>
    public NamedValues WithAliases(Func<string, List<int>> aliases) =>
        new(names, leftOutNames, steps) { NumberedBy = NumberedBy, Aliases = aliases };

    /// <summary>The items that a name means, of which there must be one.</summary>
    public List<int> Require(string name, string place)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(place);
        return Find(name) is { Count: > 0 } items ? items : throw Unknown(name, place);
    }

    /// <summary>The items that a name means: a device at all its steps, or, as in name@2, at one.</summary>
    public List<int> Find(string name)
    {
        var items = FindAll(name);
        var at = name.LastIndexOf('@');
        if (items.Count == 0 && at > 0 && int.TryParse(name.AsSpan(at + 1), CultureInfo.InvariantCulture, out var step))
        {
            items = FindAll(name[..at]).FindAll(item => (item / PerStep) + 1 == step);
        }

        return items.Count == 0 && Aliases is not null ? Aliases(name) : items;
    }

    /// <summary>Every name that the user's data has, whether it became an item or was left out.</summary>
    public IReadOnlyList<string> Known => field ??= [.. Names, .. leftOutNames.Where(name => Find(name).Count == 0)];

    public bool KnowsAny(IEnumerable<string> names) =>
        names.Any(name => name.Trim() == Others || Find(name).Count > 0 || leftOut.Find(name) is not null);

    /// <summary>Whether so many values can be taken by position.</summary>
    public bool Fits(int count) => count == Names.Count || count == PerStep;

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

            Abstractions.Require.That(
                given.Length == 1 || given.Length == items.Length, place, $"names {Wording.Quote(names[given[0]])} more than once");
            for (var k = 0; k < items.Length; k++)
            {
                bound[items[k]] = values[given[given.Length == 1 ? 0 : k]];
            }
        }

        return Array.ConvertAll(bound, value => value ?? others);
    }

    /// <summary>The same for values such as readings, of which one cannot stand for several. A device has one for each step.</summary>
    public double[] BindEach(IReadOnlyList<string> names, IReadOnlyList<double> values, double fallback, string place)
    {
        foreach (var (name, given) in names.CountBy(name => name))
        {
            var needed = Require(name, place).Count;
            Abstractions.Require.That(given == needed, place, $"has {given} of {Wording.Quote(name)}, but the window takes {needed}");
        }

        return Bind(names, values, fallback, place);
    }

    public InputException Unknown(string name, string place) =>
        new(place, $"{Wording.Quote(name)} is not a known name. {Hint?.Invoke(name) ?? Wording.Suggest(name, Names)}");

    /// <summary>A number means nothing where the items' own names look like numbers too.</summary>
    private List<int> FindAll(string name)
    {
        var items = Index.FindAll(name);
        return items.Count == 0 && NumberIn(name) is { } number && !Names.Any(own => NumberIn(own) is not null) ? [number - 1] : items;
    }

    private int? NumberIn(string name) => name.Trim() is [var letter, .. var digits] && char.ToLowerInvariant(letter) == NumberedBy
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= Names.Count
            ? number
            : null;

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
