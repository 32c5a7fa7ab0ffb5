using System.Text;

namespace Acuity.Formats;

/// <summary>Reads a user's file, in whichever encoding it was saved.</summary>
internal static class InputFile
{
    private const int BufferSize = 1 << 16;
    private const int WesternCodePage = 1252;

    /// <summary>Runs a reader on the file, or on the attachment that stands for it. That does not count towards a time limit.</summary>
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Attachments.Document(path) is { } document)
        {
            return SolveContext.Untimed(() => read(document));
        }

        Require.That(path.Length > 0 && !path.Contains('\0', StringComparison.Ordinal), $"'{path}'", $"is not a file name");
        Require.That(!Directory.Exists(path), path, $"is a folder, but a file is needed");
        return SolveContext.Untimed(() => Guarding(path, ReadTheFile));

        T ReadTheFile()
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferSize);
            using Stream stream = file.CanSeek ? file : Buffer(file, path);
            if (file.CanSeek)
            {
                InputLog.NoteFile(path, file);
            }

            Require.That(stream.Length <= Limits.FileBytes, path, $"is larger than the limit of {Limits.FileBytes:N0} bytes");
            Require.That(stream.Length > 0, path, $"is empty");
            return read(stream);
        }
    }

    /// <summary>Words any failure of the file system for the user.</summary>
    public static T Guarding<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, "there is no such file");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read: {fault.Message}");
        }
    }

    public static Encoding EncodingOf(Stream stream, string path) => WithEncoding(stream, path, encoding =>
    {
        using var text = Text(stream, encoding);
        var chunk = new char[BufferSize];
        while (text.Read(chunk) > 0)
        {
        }

        return encoding;
    });

    /// <summary>
    /// Runs a reader that passes over all the text. A byte-order mark decides the encoding; then the zeros of UTF-16; then it is UTF-8,
    /// unless the reader meets bytes that are not valid as that, and is run again with Windows-1252.
    /// </summary>
    public static T WithEncoding<T>(Stream stream, string path, Func<Encoding, T> read)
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

    /// <summary>A reader from the start of the stream, which stays open.</summary>
    public static StreamReader Text(Stream stream, Encoding encoding)
    {
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferSize, leaveOpen: true);
    }

    // Readers pass over their input more than once, which a pipe does not allow.
    private static MemoryStream Buffer(Stream pipe, string path)
    {
        var memory = new MemoryStream();
        var chunk = new byte[BufferSize];
        for (var count = pipe.Read(chunk); count > 0; count = pipe.Read(chunk))
        {
            Require.That(memory.Length + count <= Limits.FileBytes, path, $"is larger than the limit of {Limits.FileBytes:N0} bytes");
            memory.Write(chunk, 0, count);
        }

        InputLog.NoteBytes(path, memory.GetBuffer().AsMemory(0, (int)memory.Length));
        memory.Position = 0;
        return memory;
    }
}
