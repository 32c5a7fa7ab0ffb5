namespace Acuity.Cli;

/// <summary>
/// Writes a file beside its place and then renames it, so that the old content or the new is there, and never half of either.
/// </summary>
internal static class AtomicFile
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Unfinished = [];
    private static bool abandoned;

    public static void CreateFolder(string path) => Guard(path, () =>
    {
        Require.That(!File.Exists(path), "--out", $"{path} is a file, but a folder is needed");
        Directory.CreateDirectory(path);
    });

    /// <summary>Refuses a path that would replace one of the command's own inputs.</summary>
    public static void CheckNotAnInput(string path, IEnumerable<string> inputs) => Guard(path, () => Require.That(
        !File.Exists(path) || !inputs.Any(input => RealPath(input).Equals(RealPath(path), StringComparison.OrdinalIgnoreCase)),
        "--out",
        $"would overwrite the input {path}. Choose another place"));

    public static void WriteText(string path, IEnumerable<string> inputs, Action<TextWriter> write) => Write(path, inputs, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        write(writer);
    });

    public static void Write(string path, IEnumerable<string> inputs, Action<Stream> write) => Guard(path, () =>
    {
        CheckNotAnInput(path, inputs);
        Require.That(!Directory.Exists(path), "--out", $"{path} is a folder, but a file is to be written there");

        // Renaming onto a device would remove the device.
        bool IsUnder(string folder) => Path.GetFullPath(path).StartsWith(folder, StringComparison.Ordinal);
        Require.That(!IsUnder("/dev/") || IsUnder("/dev/shm/"), "--out", $"{path} is a device, but a file is needed");
        var target = RealPath(path);
        var temporary =
            Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = Begin(temporary))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            lock (Gate)
            {
                Unfinished.Remove(temporary);
                File.Delete(temporary);
            }
        }
    });

    /// <summary>Removes what is being written, and lets nothing new begin. For a process that is about to end.</summary>
    public static void Abandon()
    {
        lock (Gate)
        {
            abandoned = true;
            foreach (var temporary in Unfinished)
            {
                File.Delete(temporary);
            }
        }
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

    /// <summary>The full path, with every link on the way resolved.</summary>
    private static string RealPath(string path)
    {
        var full = Path.GetFullPath(path);
        var inFolder = Path.GetDirectoryName(full) is { } folder ? Path.Combine(RealPath(folder), Path.GetFileName(full)) : full;
        return new FileInfo(inFolder).LinkTarget is null
            ? inFolder
            : RealPath(File.ResolveLinkTarget(inFolder, returnFinalTarget: true)!.FullName);
    }

    private static void Guard(string path, Action act)
    {
        Require.That(path.Length > 0, "--out", $"is empty");
        try
        {
            act();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException("--out", $"{path} cannot be written: {fault.Message}");
        }
    }
}
