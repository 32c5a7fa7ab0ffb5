namespace Acuity.Formats;

/// <summary>Reads the parts that the descriptions of attachments share.</summary>
internal static class Description
{
    /// <summary>An array's values are floats of some <c>size</c> in bytes, with the lowest byte first.</summary>
    public static NpyHeader Header(JsonElement block) => new(
        new BinaryNumbers('f', block.GetProperty("size").GetInt32(), IsBigEndian: false),
        block.GetProperty("fortran").GetBoolean(),
        [.. block.GetProperty("shape").EnumerateArray().Select(length => length.GetDouble())]);

    /// <summary>A series bears the name of its station.</summary>
    public static StationFacts Facts(JsonElement frame) =>
        new() { Name = frame.TryGetProperty("station", out var station) ? station.GetString() : null };

    /// <summary>A list of texts; null where the description has none of that name.</summary>
    public static string[]? Texts(JsonElement description, string name) =>
        description.TryGetProperty(name, out var texts) ? [.. texts.EnumerateArray().Select(text => text.GetString()!)] : null;
}
