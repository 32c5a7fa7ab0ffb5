using System.IO.Compression;

namespace Acuity.Formats;

/// <summary>
/// A gzip file of one member or several, which tapes and servers may pad with zeros. The framework takes a file that is cut short for
/// a whole one, so this stream hands it the last zeros one by one, and a spare one: only in a whole file does it stop among them.
/// </summary>
internal sealed class Gzip : ReadOnlyStream
{
    private const int ChunkBytes = 1 << 12;

    private readonly Stream packed;
    private readonly long zerosStart;
    private long given;

    private Gzip(Stream packed)
    {
        this.packed = packed;
        zerosStart = packed.Length;
        Span<byte> chunk = stackalloc byte[ChunkBytes];
        for (var last = -1; last < 0 && zerosStart > 0; zerosStart += last + 1)
        {
            var tail = chunk[..(int)Math.Min(ChunkBytes, zerosStart)];
            zerosStart -= tail.Length;
            packed.Position = zerosStart;
            packed.ReadExactly(tail);
            last = tail.LastIndexOfAnyExcept((byte)0);
        }
    }

    private bool IsWhole => given > zerosStart && given <= packed.Length + 1;

    public static UnpackedStream Unpack(Stream stream, string path)
    {
        var source = new Gzip(stream);
        void CheckEnd(uint checksum) => Require.That(source.IsWhole, path, $"is a gzip file that is cut short or damaged");
        return new UnpackedStream(path, source.Restart, CheckEnd);
    }

    public override int Read(Span<byte> buffer)
    {
        if (given < zerosStart)
        {
            var count = packed.Read(buffer[..(int)Math.Min(buffer.Length, zerosStart - given)]);
            given += count;
            return count;
        }

        given++;
        buffer[0] = 0;
        return IsWhole ? 1 : 0;
    }

    private GZipStream Restart()
    {
        packed.Position = 0;
        given = 0;
        return new GZipStream(this, CompressionMode.Decompress, leaveOpen: true);
    }
}
