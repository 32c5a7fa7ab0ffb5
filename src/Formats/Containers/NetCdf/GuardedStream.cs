namespace Acuity.Formats;

/// <summary>Ends a library's walk through a damaged file whose links form a circle, which would otherwise go on for ever.</summary>
internal sealed class GuardedStream(Stream inner) : ReadOnlyStream
{
    // A sound file is read a few times over at most, and a small one's index some hundred times.
    private const long MostPasses = 8;
    private const long SpareBytes = 1 << 26;

    // The work of one call, in bytes.
    private const int CallCost = 16;

    private long budget = SpareBytes + (MostPasses * inner.Length);

    public override bool CanSeek => true;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        budget -= CallCost + buffer.Length;
        if (budget < 0)
        {
            var isOversized = buffer.Length > inner.Length;
            throw new InvalidDataException(isOversized ? "a part of it claims to be larger than the file" : "its links form a circle");
        }

        var count = inner.Read(buffer);
        return count > 0 || buffer.IsEmpty ? count : throw new EndOfStreamException("it is cut short");
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);
}
