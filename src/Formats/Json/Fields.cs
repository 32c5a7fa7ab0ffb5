namespace Acuity.Formats;

/// <summary>A JSON object of a problem file. Names are matched without regard to case, and a null is the same as no field.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, JsonElement> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly JsonElement element;
    private readonly string path;
    private readonly ProblemContext context;

    public Fields(JsonElement element, string path, ProblemContext context)
    {
        this.element = element;
        this.path = path;
        this.context = context;
        foreach (var property in element.EnumerateObject())
        {
            var name = Field.Decode(() => property.Name, path, context);
            if (!values.TryAdd(name, property.Value))
            {
                throw context.Fault(Child(name), $"is given twice");
            }
        }
    }

    public ProblemContext Context => context;

    public string Place => context.PlaceOf(path);

    public IEnumerable<string> Names => values.Keys;

    public Fields Allow(params string[] names) =>
        values.Keys.FirstOrDefault(name => !names.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown
            ? throw context.Fault(Child(unknown), $"is not a known field. {Wording.Suggest(unknown, names)}")
            : this;

    public Field? Optional(string name) =>
        values.TryGetValue(name, out var value) && value.ValueKind != JsonValueKind.Null ? new Field(value, Child(name), context) : null;

    public Field Required(string name)
    {
        var near = values.Keys.FirstOrDefault(given => Wording.Distance(given, name) is 1 or 2);
        return Optional(name)
            ?? throw context.Fault(Child(name), $"is missing{(near is null ? "" : $". Is '{near}' a misspelling of it?")}");
    }

    /// <summary>The filter or model that this object names. Its settings are all fields but the name and the common ones.</summary>
    public TPart Part<TPart>(Registry<TPart> registry, params string[] common)
        where TPart : class
    {
        var field = Required("name");
        var hasSettings = values.Keys.Except(["name", .. common], values.Comparer).Any(key => Optional(key) is not null);
        var elsewhere = context.Services is null ? "" : $" Nor is there a keyed {typeof(TPart).Name} of that name.";
        var name = field.Text();
        return Locating(() => registry.Find(name.Trim(), element, hasSettings))
            ?? throw field.Fault($"{Wording.Quote(name)} is not known.{elsewhere} {Wording.Suggest(name, registry.BuiltIn.Keys)}");
    }

    /// <summary>Runs library code on this object's values, and places its faults here.</summary>
    public T Locating<T>(Func<T> build) => context.Locating(path + ".", build);

    private string Child(string name) => path.Length == 0 ? name : $"{path}.{name}";
}
