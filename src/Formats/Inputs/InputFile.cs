namespace Acuity.Formats;

/// <summary>Opens a user's file, and words what can go wrong with that.</summary>
internal static class InputFile
{
    private const int BufferSize = 1 << 16;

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
