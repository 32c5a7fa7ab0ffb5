namespace Acuity.Cli;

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
/// Writes files beside their places and renames them once all are whole, so that the old or the new are there, and no mixture.
/// </summary>
internal static class AtomicFile
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Unfinished = [];
    private static bool abandoned;

    public static void CreateFolder(string path) => Guard(path, () =>
    {
        Require.That(!File.Exists(path), "--out", $"{path} is a file, but a folder is needed");
        return Directory.CreateDirectory(path);
    });

    public static void WriteText(string path, IReadOnlyList<string> inputs, Action<TextWriter> write) =>
        WriteAll([OutputFile.OfText(path, write)], inputs);

    public static void WriteAll(IReadOnlyList<OutputFile> files, IReadOnlyList<string> inputs)
    {
        string[] targets = [.. files.Select(file => Guard(file.Path, () => Target(file.Path, inputs)))];
        var temporaries = Array.ConvertAll(
            targets, target => Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp"));
        try
        {
            foreach (var (file, temporary) in files.Zip(temporaries))
            {
                Guard(file.Path, () => Fill(temporary, file));
            }

            lock (Gate)
            {
                foreach (var (temporary, target) in temporaries.Zip(targets))
                {
                    Guard(target, () => Move(temporary, target));
                }
            }
        }
        finally
        {
            Discard(temporaries);
        }
    }

    /// <summary>Deletes a file, unless it is one of the command's own inputs.</summary>
    public static void Remove(string path, IReadOnlyList<string> inputs) => Guard(path, () =>
    {
        if (!IsAnInput(path, inputs))
        {
            File.Delete(path);
        }

        return path;
    });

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
    public static T Guard<T>(string path, Func<T> act)
    {
        Require.That(path.Length > 0, "--out", $"is empty");
        try
        {
            return act();
        }
        catch (Exception fault) when (fault.GetBaseException() is IOException or UnauthorizedAccessException
            or ArgumentOutOfRangeException { ParamName: "value" })
        {
            throw new InputException("--out", $"{path} cannot be written: {fault.GetBaseException().Message}");
        }
    }

    private static bool IsAnInput(string path, IReadOnlyList<string> inputs) =>
        File.Exists(path) && inputs.Any(input => RealPath(input).Equals(RealPath(path), StringComparison.OrdinalIgnoreCase));

    private static string Target(string path, IReadOnlyList<string> inputs)
    {
        Require.That(!IsAnInput(path, inputs), "--out", $"would overwrite the input {path}. Choose another place");
        Require.That(!Directory.Exists(path), "--out", $"{path} is a folder, but a file is to be written there");

        // Renaming onto a device would remove the device.
        var target = RealPath(path);
        bool IsUnder(string folder) =>
            target.StartsWith(folder, StringComparison.Ordinal) || Path.GetFullPath(path).StartsWith(folder, StringComparison.Ordinal);
        Require.That(!IsUnder("/dev/") || IsUnder("/dev/shm/"), "--out", $"{path} is a device, but a file is needed");
        return target;
    }

    private static string Fill(string temporary, OutputFile file)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(temporary)!);
        using var stream = Begin(temporary);
        file.Write(stream);
        stream.Flush(flushToDisk: true);
        return temporary;
    }

    private static string Move(string temporary, string target)
    {
        File.Move(temporary, target, overwrite: true);
        return target;
    }

    private static FileStream Begin(string temporary)
    {
        lock (Gate)
        {
            Unfinished.Add(temporary);
            return abandoned
                ? throw new OperationCanceledException()
                : new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);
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
