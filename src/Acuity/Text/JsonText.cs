using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Acuity;

internal static class JsonText
{
    private static readonly JsonTypeInfo<IEnumerable<JsonNode?>> LazyArray = JsonMetadataServices.CreateValueInfo<IEnumerable<JsonNode?>>(
        new() { TypeInfoResolver = JsonTypeInfoResolver.Combine() }, new LazyArrayConverter());

    // The text is never put inside HTML, so names need no more escaping than JSON asks for.
    private static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(JsonObject json, TextWriter text)
    {
        using var writer = new Utf8JsonWriter(new TextSink(text), Compact with { Indented = true, NewLine = "\n" });
        json.WriteTo(writer);
        writer.Flush();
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
        json.WriteTo(writer);
        writer.Flush();
        return buffer.WrittenMemory;
    }

    /// <summary>An array whose items are made only as it is written. A million sensors would take a gigabyte as nodes.</summary>
    public static JsonNode Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        JsonValue.Create(items.Select(convert), LazyArray)!;

    public static JsonObject With(this JsonObject json, string name, JsonNode? value)
    {
        json[name] = value;
        return json;
    }

    private sealed class LazyArrayConverter : JsonConverter<IEnumerable<JsonNode?>>
    {
        public override IEnumerable<JsonNode?> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, IEnumerable<JsonNode?> value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            foreach (var item in value)
            {
                if (item is null)
                {
                    writer.WriteNullValue();
                }

                item?.WriteTo(writer);
            }

            writer.WriteEndArray();
        }
    }

    /// <summary>Passes on each full buffer as text. The JSON writer never ends a buffer inside a character.</summary>
    private sealed class TextSink(TextWriter text) : IBufferWriter<byte>
    {
        private readonly ArrayBufferWriter<byte> buffer = new(1 << 14);

        public void Advance(int count) => text.Write(Encoding.UTF8.GetString(buffer.GetSpan()[..count]));

        public Memory<byte> GetMemory(int sizeHint = 0) => buffer.GetMemory(sizeHint);

        public Span<byte> GetSpan(int sizeHint = 0) => buffer.GetSpan(sizeHint);
    }
}
