using System.Text.Json;

namespace Acuity.Cli;

/// <summary>
/// Spells a keyword's value as a user of the tool would type it. The value is made of truths and texts, in lists and objects. The
/// form that the option's help shows, such as NAME:STD:PRICE, says how its parts are joined.
/// </summary>
internal sealed class KeywordValue(Symbol symbol, JsonElement value)
{
    private readonly string form = (symbol as Option)?.HelpName ?? "FILE";

    private bool IsTruth => value.ValueKind is JsonValueKind.True or JsonValueKind.False;

    private bool HasNamedParts => form.Contains(':', StringComparison.Ordinal);

    public void AddTo(Dictionary<Symbol, object?> given)
    {
        var isSwitch = symbol is Option<bool>;
        Require.That(IsTruth || !isSwitch, symbol.Name, $"must be True or False");
        var mayStandAlone = isSwitch || symbol is Option { Arity.MinimumNumberOfValues: 0 };
        if (IsTruth && mayStandAlone)
        {
            if (value.GetBoolean())
            {
                given[symbol] = isSwitch ? true : null;
            }

            return;
        }

        given[symbol] = symbol is Option<string[]> ? Repeats() : Text(value);
    }

    private string[] Repeats() => value.ValueKind switch
    {
        JsonValueKind.Array => [.. value.EnumerateArray().Select(Text)],
        JsonValueKind.Object => [.. value.EnumerateObject().Select(Entry)],
        _ => [Text(value)],
    };

    /// <summary>A name with its value, as in basic:0.5:700 or Oak=4.</summary>
    private string Entry(JsonProperty entry)
    {
        if (HasNamedParts)
        {
            return $"{entry.Name}:{Parts(entry.Value, form.Split(':')[1..])}";
        }

        return form.Contains('=', StringComparison.Ordinal) ? $"{entry.Name}={Single(entry.Value)}" : throw Mismatch();
    }

    private string Text(JsonElement item)
    {
        if (HasNamedParts)
        {
            return Parts(item, form.Split(':'));
        }

        var isList = item.ValueKind == JsonValueKind.Array && symbol is Option<string> && form.Contains(',', StringComparison.Ordinal);
        return isList ? string.Join(',', item.EnumerateArray().Select(Single)) : Single(item);
    }

    /// <summary>The parts in their order, or by their names.</summary>
    private string Parts(JsonElement item, string[] names)
    {
        JsonElement Part(string name) => item.TryGetProperty(name.ToLowerInvariant(), out var part) ? part : throw Mismatch();
        return item.ValueKind switch
        {
            JsonValueKind.Array => string.Join(':', item.EnumerateArray().Select(Single)),
            JsonValueKind.Object when item.GetPropertyCount() == names.Length => string.Join(':', names.Select(Part).Select(Single)),
            _ => Single(item),
        };
    }

    private string Single(JsonElement item) => item.ValueKind switch
    {
        JsonValueKind.String => item.GetString()!,
        JsonValueKind.True when form == "yes|no" => "yes",
        JsonValueKind.False when form == "yes|no" => "no",
        _ => throw Mismatch(),
    };

    private InputException Mismatch() =>
        new(symbol.Name, $"cannot be {Wording.Quote(value.GetRawText())}. Its form is {form}. {symbol.Description}");
}
