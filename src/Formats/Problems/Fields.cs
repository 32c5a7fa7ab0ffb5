using System.Text.Json;

namespace Acuity.Formats;

/// <summary>A JSON object of a problem file. Names are matched without regard to case, and a null is the same as no field.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, JsonElement> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly string path;
    private readonly ProblemContext context;

    public Fields(JsonElement element, string path, ProblemContext context)
    {
        (this.path, this.context) = (path, context);
        foreach (var property in element.EnumerateObject())
        {
            var name = Field.Decode(() => property.Name, path, context);
            if (!values.TryAdd(name, property.Value))
            {
                throw context.Fault(Child(name), $"is given twice");
            }
        }
    }

    /// <summary>Words the mistake of giving something other than one of the known names.</summary>
    public static string Suggest(string given, IReadOnlyList<string> known)
    {
        var nearest = known.MinBy(name => Distance(given, name))!;
        return Distance(given, nearest) <= Math.Max(2, nearest.Length / 3)
            ? $"Did you mean '{nearest}'?"
            : $"Known here: {string.Join(", ", known.Where(name => name != "$schema").Take(20))}";
    }

    public Fields Allow(params string[] names) =>
        values.Keys.FirstOrDefault(name => !names.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown
            ? throw context.Fault(Child(unknown), $"is not a known field. {Suggest(unknown, names)}")
            : this;

    public Field? Optional(string name) =>
        values.TryGetValue(name, out var value) && value.ValueKind != JsonValueKind.Null ? new Field(value, Child(name), context) : null;

    public Field Required(string name)
    {
        var near = values.Keys.FirstOrDefault(given => Distance(given, name) is 1 or 2);
        return Optional(name)
            ?? throw context.Fault(Child(name), $"is missing{(near is null ? "" : $". Is '{near}' a misspelling of it?")}");
    }

    /// <summary>Runs library code on this object's values, and places its faults here.</summary>
    public T Locating<T>(Func<T> build) => context.Locating(path + ".", build);

    /// <summary>The least number of letters to insert, remove or replace.</summary>
    private static int Distance(string given, string known)
    {
        var costs = Enumerable.Range(0, known.Length + 1).ToArray();
        foreach (var letter in given.Take(100))
        {
            var diagonal = costs[0]++;
            for (var j = 1; j < costs.Length; j++)
            {
                var replaced = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(known[j - 1]) ? 0 : 1);
                (diagonal, costs[j]) = (costs[j], Math.Min(replaced, Math.Min(costs[j], costs[j - 1]) + 1));
            }
        }

        return costs[^1];
    }

    private string Child(string name) => path.Length == 0 ? name : $"{path}.{name}";
}
