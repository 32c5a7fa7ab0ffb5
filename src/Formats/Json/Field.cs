namespace Acuity.Formats;

/// <summary>One value of a problem file, which knows its place.</summary>
internal sealed record Field(JsonElement Value, string Path, ProblemContext Context)
{
    /// <summary>The problem file, this field and the table that it names.</summary>
    public string Place => Context.PlaceOf(Path);

    /// <summary>Reads a JSON string, whose escapes may spell no valid text.</summary>
    public static string Decode(Func<string?> read, string path, ProblemContext context)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw context.Fault(path, $"holds text that is not valid Unicode");
        }
    }

    public Fields Object() =>
        Value.ValueKind == JsonValueKind.Object ? new Fields(Value, Path, Context) : throw Mismatch("an object in braces");

    /// <summary>An object whose names are the user's own.</summary>
    public List<KeyValuePair<string, Field>> Entries()
    {
        List<KeyValuePair<string, Field>> entries = [];
        foreach (var property in Value.EnumerateObject())
        {
            var name = Decode(() => property.Name, Path, Context);
            entries.Add(new(name, new Field(property.Value, $"{Path}.{name}", Context)));
        }

        return entries;
    }

    public IEnumerable<Field> Items() => Value.ValueKind == JsonValueKind.Array
        ? Value.EnumerateArray().Select((item, index) => new Field(item, Invariant($"{Path}, item {index + 1}"), Context))
        : throw Mismatch("an array");

    public string Text() =>
        Value.ValueKind == JsonValueKind.String ? Decode(Value.GetString, Path, Context) : throw Mismatch("text in quotes");

    /// <summary>One text or number, or an array of them.</summary>
    public string[] Texts()
    {
        var items = Value.ValueKind == JsonValueKind.Array ? Items() : [this];
        return [.. items.Select(item => item.Value.ValueKind == JsonValueKind.Number ? item.Value.GetRawText() : item.Text())];
    }

    public string Choice(params string[] known) =>
        Array.Find(known, name => name.Equals(Text().Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw Fault($"{Wording.Quote(Text())} is not known. {Wording.Suggest(Text(), known)}");

    public bool Boolean() =>
        Value.ValueKind is JsonValueKind.True or JsonValueKind.False ? Value.GetBoolean() : throw Mismatch("true or false");

    public double Number() => NumberOr(ifNull: null);

    public double NumberOr(double? ifNull) =>
        AsNumber() ?? (Value.ValueKind == JsonValueKind.Null ? ifNull : null) ?? throw Mismatch("a number");

    public int Integer()
    {
        var number = Number();
        var fits = double.IsInteger(number) && Math.Abs(number) <= int.MaxValue;
        return fits ? (int)number : throw Mismatch(Invariant($"a whole number up to {int.MaxValue:N0}"));
    }

    /// <summary>The number, which may stand in quotes; null for anything else.</summary>
    public double? AsNumber()
    {
        if (Value.ValueKind == JsonValueKind.Number)
        {
            return Value.TryGetDouble(out var plain) && double.IsFinite(plain) ? plain : null;
        }

        var text = Value.ValueKind == JsonValueKind.String ? Text().Trim() : ",";
        return !text.Contains(',', StringComparison.Ordinal) && NumberStyle.Point.TryParse(text, out var quoted) ? quoted : null;
    }

    /// <summary>Whether this text is the name of a file that exists.</summary>
    public bool NamesAFile() => File.Exists(Context.Beside(Text()));

    public Binding Binding() => new(Place, Context.Warnings);

    /// <summary>Runs code whose faults name <see cref="Place"/> already.</summary>
    public T Placing<T>(Func<T> build) => Context.Placing(build);

    public InputException Fault(FormattableString cause) => Context.Fault(Path, cause);

    public InputException Mismatch(string wanted) => Fault($"must be {wanted}, but is {Wording.Quote(Value.GetRawText())}");
}
