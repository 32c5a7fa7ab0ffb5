namespace Acuity.Formats;

/// <summary>The next so many bytes of another stream.</summary>
internal sealed class LimitedStream(Stream source, long length) : ReadOnlyStream
{
    private long left = length;

    public override int Read(Span<byte> buffer)
    {
        var count = left == 0 ? 0 : source.Read(buffer[..(int)Math.Min(buffer.Length, left)]);
        left -= count;
        return count;
    }
}
