using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Acuity;

internal static class JsonText
{
    // A million sensors would take a gigabyte as nodes, so a long array is made an item at a time as it is written.
    private static readonly ConditionalWeakTable<JsonNode, IEnumerable<JsonNode?>> Deferred = [];

    // The text is never put inside HTML, so names need no more escaping than JSON asks for.
    private static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(JsonObject json, TextWriter text)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, Compact with { Indented = true, NewLine = "\n" });
        void Drain()
        {
            writer.Flush();
            text.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
            buffer.ResetWrittenCount();
        }

        Write(json, writer, Drain);
        Drain();
        text.Write('\n');
    }

    public static string ToText(JsonObject json)
    {
        using var text = new StringWriter();
        Write(json, text);
        return text.ToString();
    }

    /// <summary>The JSON without spaces, for another program.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(JsonObject json)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, Compact);
        Write(json, writer, writer.Flush);
        writer.Flush();
        return buffer.WrittenMemory;
    }

    /// <summary>An array whose items are made only when it is written.</summary>
    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert)
    {
        var placeholder = new JsonArray();
        Deferred.Add(placeholder, items.Select(convert));
        return placeholder;
    }

    public static JsonObject With(this JsonObject json, string name, JsonNode? value)
    {
        json[name] = value;
        return json;
    }

    private static void Write(JsonNode? node, Utf8JsonWriter writer, Action drain)
    {
        const int PieceBytes = 1 << 14;
        switch (node)
        {
            case null:
                writer.WriteNullValue();
                break;
            case JsonObject members:
                writer.WriteStartObject();
                foreach (var (name, value) in members)
                {
                    writer.WritePropertyName(name);
                    Write(value, writer, drain);
                }

                writer.WriteEndObject();
                break;
            case JsonArray array when Deferred.TryGetValue(array, out var items):
                writer.WriteStartArray();
                foreach (var item in items)
                {
                    Write(item, writer, drain);
                    if (writer.BytesPending > PieceBytes)
                    {
                        drain();
                    }
                }

                writer.WriteEndArray();
                break;
            default:
                node.WriteTo(writer);
                break;
        }
    }
}
