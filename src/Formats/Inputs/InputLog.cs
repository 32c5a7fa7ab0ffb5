using System.Runtime.InteropServices;

namespace Acuity.Formats;

/// <summary>An input, with its SHA-256 or the reason why that is not known.</summary>
internal sealed record Digest(string Name, string Text);

/// <summary>Notes every input that some work reads. Most answers get no report, so a file is hashed only when a report asks.</summary>
internal sealed class InputLog
{
    private const string Changed = "not known: the file has changed since it was read";

    private static readonly Ambient<InputLog> Current = new();

    private readonly OrderedDictionary<string, Func<string>> inputs = [];

    /// <summary>A file, which is read again for its hash as long as its length and its time are as they were.</summary>
    public static void NoteFile(string name, FileStream file)
    {
        var path = file.Name;
        var stamp = StampOf(file);
        Note(name, () => OfAFile(path, stamp));
    }

    /// <summary>Bytes that cannot be read again, as from a pipe.</summary>
    public static void NoteBytes(string name, ReadOnlyMemory<byte> bytes)
    {
        if (Current.Value is not null)
        {
            var hash = Sha256.Of(bytes);
            Note(name, () => hash);
        }
    }

    /// <summary>A document that another program has sent.</summary>
    public static void NoteDocument(string name, byte[] bytes) => Note(name, () => Sha256.Of(bytes));

    /// <summary>A table that another program has sent. It has no file, so its numbers stand for it.</summary>
    public static void NoteTable(string name, Dense numbers) =>
        Note(name, () => $"{Sha256.Of(sink => WriteColumns(numbers, sink))} (of its numbers as doubles, column by column)");

    public IEnumerable<Digest> Digests() => inputs.Select(input => new Digest(input.Key, input.Value()));

    /// <summary>Does some work with the log that notes its inputs: that of the work around it, or else a new one.</summary>
    public static T Noting<T>(Func<InputLog, T> work)
    {
        var log = Current.Value ?? new InputLog();
        return log.Use(() => work(log));
    }

    /// <summary>Does some work, whose inputs are noted here.</summary>
    public T Use<T>(Func<T> work) => Current.During(this, work);

    private static void Note(string name, Func<string> hash) => Current.Value?.inputs.TryAdd(name, hash);

    private static (long Length, DateTime Written) StampOf(FileStream file) => (file.Length, File.GetLastWriteTimeUtc(file.SafeFileHandle));

    private static string OfAFile(string path, (long, DateTime) stamp)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var hash = Sha256.Of(file.CopyTo);
            return StampOf(file) == stamp ? hash : Changed;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Changed;
        }
    }

    private static void WriteColumns(Dense numbers, Stream sink) =>
        Array.ForEach(Lists.Indices(numbers.Columns), column => sink.Write(MemoryMarshal.AsBytes(numbers.Column(column))));
}
