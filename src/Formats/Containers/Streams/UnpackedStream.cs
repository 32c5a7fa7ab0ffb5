using System.IO.Hashing;

namespace Acuity.Formats;

/// <summary>
/// The content of a packed file, unpacked as it is read, so that it is never held in memory and can be refused as soon as it passes a
/// limit. It rewinds by opening the file again. At the end, a function gets the content's CRC-32, and may refuse it.
/// </summary>
internal sealed class UnpackedStream(string path, Func<Stream> open, Action<uint> checkEnd) : ReadOnlyStream
{
    private readonly Crc32 checksum = new();
    private Stream? content;
    private long position;

    public override long Position
    {
        get => position;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(value, 0);
            content?.Dispose();
            content = null;
            position = 0;
            checksum.Reset();
        }
    }

    public static void CheckSize(double bytes, string path) =>
        Require.That(bytes <= Limits.FileBytes, path, $"unpacks to more than the limit of {Limits.FileBytes:N0} bytes");

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            content ??= open();
            count = content.Read(buffer);
        }
        catch (Exception fault) when (fault is InvalidDataException or NotSupportedException)
        {
            throw new InputException(path, $"cannot be unpacked: {fault.Message}");
        }

        position += count;
        CheckSize(position, path);
        checksum.Append(buffer[..count]);
        if (count == 0 && !buffer.IsEmpty)
        {
            checkEnd(checksum.GetCurrentHashAsUInt32());
        }

        return count;
    }

    /// <summary>All of it, for a reader that jumps about. It is first only counted, so that no memory is taken past the limit.</summary>
    public MemoryStream ToMemory()
    {
        Position = 0;
        CopyTo(Null);
        var bytes = new byte[position];
        Position = 0;
        ReadExactly(bytes);
        return new MemoryStream(bytes, writable: false);
    }

    protected override void Dispose(bool disposing)
    {
        content?.Dispose();
        base.Dispose(disposing);
    }
}
