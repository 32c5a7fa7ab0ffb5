using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Acuity.Cli;

/// <summary>
/// What the worker and its caller send each other: a mark, two lengths of eight bytes, a JSON document of the first length, and numbers
/// of the second. By the mark, the caller tells a message from whatever else the process may print.
/// </summary>
internal sealed class Message(JsonObject json, List<double>? numbers = null)
{
    private const int LengthsBytes = 2 * sizeof(long);

    private readonly ReadOnlyMemory<byte> text = JsonText.ToUtf8(json);

    private static ReadOnlySpan<byte> Mark => "\0acuity\0"u8;

    /// <summary>Reads a message's JSON. Its numbers are left in the stream, so that they can be read straight into their tables.</summary>
    /// <exception cref="IOException">The input has ended, or holds no message.</exception>
    public static (JsonElement Json, LimitedStream Numbers) Read(Stream input)
    {
        Span<byte> start = stackalloc byte[Mark.Length + LengthsBytes];
        input.ReadExactly(start);
        if (!start.StartsWith(Mark))
        {
            throw new IOException("The input holds no message.");
        }

        var lengths = start[Mark.Length..];
        var text = new byte[BinaryPrimitives.ReadInt64LittleEndian(lengths)];
        input.ReadExactly(text);
        return (JsonElement.Parse(text), new LimitedStream(input, BinaryPrimitives.ReadInt64LittleEndian(lengths[sizeof(long)..])));
    }

    public void WriteTo(Stream output)
    {
        var bytes = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(numbers));
        Span<byte> lengths = stackalloc byte[LengthsBytes];
        BinaryPrimitives.WriteInt64LittleEndian(lengths, text.Length);
        BinaryPrimitives.WriteInt64LittleEndian(lengths[sizeof(long)..], bytes.Length);
        output.Write([.. Mark, .. lengths, .. text.Span]);
        output.Write(bytes);
    }
}
