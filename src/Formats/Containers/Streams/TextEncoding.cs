using System.Text;

namespace Acuity.Formats;

/// <summary>Reads text in whichever encoding it was saved.</summary>
internal static class TextEncoding
{
    private const int BufferSize = 1 << 16;
    private const int WesternCodePage = 1252;

    /// <summary>
    /// Runs a reader that passes over all the text. A byte-order mark decides the encoding; then the zeros of UTF-16; then it is UTF-8,
    /// unless the reader meets bytes that are not valid as that, and is run again with Windows-1252.
    /// </summary>
    public static T Detecting<T>(Stream stream, string path, Func<Encoding, T> read)
    {
        var buffer = new byte[BufferSize];
        stream.Position = 0;
        var start = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..] or [0, 0, 0xFE, 0xFF, ..])
        {
            // The reader recognises the mark by itself.
            return read(Encoding.UTF8);
        }

        if (start.Contains((byte)0))
        {
            var zeros = start.Count((byte)0);
            Require.That(
                zeros > start.Length / 3 && zeros <= start.Length / 2, path, $"is not text. Save it as CSV, .xlsx, .npy or NetCDF");
            return read(start.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode);
        }

        try
        {
            return read(new UTF8Encoding(false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            return read(CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!);
        }
    }

    /// <summary>The same for a reader that passes over the text once.</summary>
    public static T Reading<T>(Stream stream, string path, Func<TextReader, T> read) => Detecting(stream, path, encoding =>
    {
        using var text = Open(stream, encoding);
        return read(text);
    });

    /// <summary>A reader from the start of the stream, which stays open.</summary>
    public static StreamReader Open(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferSize, leaveOpen: true);
    }
}
