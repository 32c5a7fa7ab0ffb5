namespace Acuity.Abstractions;

/// <summary>A file to be written.</summary>
internal sealed record OutputFile(string Path, Action<Stream> Write)
{
    public static OutputFile OfText(string path, Action<TextWriter> write) => new(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        write(writer);
    });
}

/// <summary>
/// Writes files beside their places and renames them once all are whole, so that the old or the new are there, and no mixture. A link
/// is followed, a file keeps its permissions, and a pipe is written to.
/// </summary>
internal static class AtomicFile
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Unfinished = [];
    private static bool abandoned;

    /// <exception cref="InputException">A file cannot be written. Its path is the place.</exception>
    public static void WriteAll(params IReadOnlyList<OutputFile> files)
    {
        List<(string Path, string Temporary, string Target)> staged = [];
        try
        {
            foreach (var file in files)
            {
                Guard(file.Path, () => Stage(file, staged));
            }

            lock (Gate)
            {
                foreach (var (path, temporary, target) in staged)
                {
                    Guard(path, () => File.Move(temporary, target, overwrite: true));
                }
            }
        }
        finally
        {
            Discard([.. staged.Select(file => file.Temporary)]);
        }
    }

    /// <summary>Removes what is being written, and lets nothing new begin. For a process that is about to end.</summary>
    public static void Abandon()
    {
        lock (Gate)
        {
            abandoned = true;
            Discard([.. Unfinished]);
        }
    }

    /// <summary>Words any failure of the file system for the user. A file past the size that is allowed fails as an argument.</summary>
    public static void Guard(string path, Action act)
    {
        Require.That(path.Length > 0 && !path.Contains('\0', StringComparison.Ordinal), $"'{path}'", $"is not a file name");
        try
        {
            act();
        }
        catch (Exception fault) when (fault.GetBaseException() is IOException or UnauthorizedAccessException
            or ArgumentOutOfRangeException { ParamName: "value" })
        {
            throw new InputException(path, $"cannot be written: {fault.GetBaseException().Message}");
        }
    }

    /// <summary>Whether two paths lead to one file. Windows and macOS take names without regard to case, and Linux does not.</summary>
    public static bool AreSame(string first, string second)
    {
        var ignoresCase = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        return RealPath(first).Equals(RealPath(second), ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
    }

    private static void Stage(OutputFile file, List<(string Path, string Temporary, string Target)> staged)
    {
        Require.That(!Directory.Exists(file.Path), file.Path, $"is a folder, but a file is to be written there");
        if (TryWriteToPipe(file))
        {
            return;
        }

        // Renaming onto a device would remove the device.
        var target = RealPath(file.Path);
        var isDevice = IsAmongTheDevices(target) || IsAmongTheDevices(Path.GetFullPath(file.Path));
        Require.That(!isDevice, file.Path, $"is a device, but a file or a pipe is needed");

        var temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
        staged.Add((file.Path, temporary, target));
        using var stream = Begin(temporary, target);
        file.Write(stream);
        stream.Flush(flushToDisk: true);
    }

    /// <summary>The runtime tells a pipe from an empty file only once it is open: a pipe cannot seek.</summary>
    private static bool TryWriteToPipe(OutputFile file)
    {
        var isEmpty = File.Exists(file.Path) && new FileInfo(RealPath(file.Path)) is not { Exists: true, Length: > 0 };
        if (!isEmpty)
        {
            return false;
        }

        try
        {
            using var stream = new FileStream(file.Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            if (!stream.CanSeek)
            {
                file.Write(stream);
            }

            return !stream.CanSeek;
        }
        catch (FileNotFoundException)
        {
            // The path is a link to a file that is still to be made.
            return false;
        }
    }

    private static bool IsAmongTheDevices(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static FileStream Begin(string temporary, string target)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, Share = FileShare.Delete };
        lock (Gate)
        {
            if (abandoned)
            {
                throw new OperationCanceledException();
            }

            Unfinished.Add(temporary);
            if (OperatingSystem.IsWindows() || !File.Exists(target))
            {
                return new FileStream(temporary, options);
            }

            // The file is never more open than the one that it replaces. The umask may narrow it further, so it is set again.
            var mode = File.GetUnixFileMode(target);
            options.UnixCreateMode = mode;
            var stream = new FileStream(temporary, options);
            File.SetUnixFileMode(stream.SafeFileHandle, mode);
            return stream;
        }
    }

    private static void Discard(string[] temporaries)
    {
        lock (Gate)
        {
            Unfinished.ExceptWith(temporaries);
            Array.ForEach(Array.FindAll(temporaries, File.Exists), File.Delete);
        }
    }

    /// <summary>The full path, with every link on the way resolved.</summary>
    private static string RealPath(string path)
    {
        var full = Path.GetFullPath(path);
        var inFolder = Path.GetDirectoryName(full) is { } folder ? Path.Combine(RealPath(folder), Path.GetFileName(full)) : full;
        return new FileInfo(inFolder).LinkTarget is null
            ? inFolder
            : RealPath(File.ResolveLinkTarget(inFolder, returnFinalTarget: true)!.FullName);
    }
}
