using System.IO.Compression;

namespace Acuity.Formats;

/// <summary>A gzip file, of one member or several.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "the end of the members"u8;

    public static MemoryStream Unpack(Stream stream, string path)
    {
        // The framework takes a file that is cut short for a whole one. A member added at the end only comes out of a whole one.
        using var marked = new MemoryStream();
        stream.CopyTo(marked);
        using (var packer = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(EndMark);
        }

        var bytes = Unpacking.Read(path, () =>
        {
            marked.Position = 0;
            return new GZipStream(marked, CompressionMode.Decompress, leaveOpen: true);
        });
        Require.That(bytes.AsSpan().EndsWith(EndMark), path, $"is a gzip file that is cut short or damaged");
        return new MemoryStream(bytes, 0, bytes.Length - EndMark.Length, writable: false);
    }
}
