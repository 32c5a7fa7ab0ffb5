using System.Text.Json;

namespace Acuity.Formats;

/// <summary>Reads how one array of an attachment is described.</summary>
internal static class Block
{
    /// <summary>Its values are floats of some <c>size</c> in bytes, with the lowest byte first.</summary>
    public static NpyHeader Header(JsonElement block) => new(
        new BinaryNumbers('f', block.GetProperty("size").GetInt32(), IsBigEndian: false),
        block.GetProperty("fortran").GetBoolean(),
        [.. block.GetProperty("shape").EnumerateArray().Select(length => length.GetDouble())]);

    /// <summary>A list of texts; null where the description has none of that name.</summary>
    public static string[]? Texts(JsonElement description, string name) =>
        description.TryGetProperty(name, out var texts) ? [.. texts.EnumerateArray().Select(text => text.GetString()!)] : null;
}
