namespace Acuity.Formats;

/// <summary>Holds what is unpacked to the limit on a file's size.</summary>
internal static class Unpacking
{
    private const int ChunkBytes = 1 << 16;

    /// <summary>Unpacks twice: first only to count, so that no memory is taken for something past the limit.</summary>
    public static byte[] Read(string path, Func<Stream> open)
    {
        try
        {
            var bytes = new byte[Measure(path, open)];
            using var stream = open();
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception fault) when (fault is InvalidDataException or NotSupportedException or EndOfStreamException)
        {
            throw new InputException(path, $"cannot be unpacked: {fault.Message}");
        }
    }

    public static void CheckSize(double bytes, string path) =>
        Require.That(bytes <= Limits.FileBytes, path, $"unpacks to more than the limit of {Limits.FileBytes:N0} bytes");

    private static long Measure(string path, Func<Stream> open)
    {
        using var stream = open();
        var chunk = new byte[ChunkBytes];
        var total = 0L;
        while (true)
        {
            var count = stream.Read(chunk);
            if (count == 0)
            {
                return total;
            }

            total += count;
            CheckSize(total, path);
        }
    }
}
