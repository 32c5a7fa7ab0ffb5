namespace Acuity.Formats;

/// <summary>A window on a text that always starts at the record being read, and grows to hold all of it.</summary>
internal sealed class LineBuffer(TextReader text, string path) : IDisposable
{
    private const int FirstLength = 1 << 16;
    private const int MostLength = 1 << 26;

    private char[] characters = new char[FirstLength];
    private int start;
    private int end;

    /// <summary>What has been read, from the start of the record.</summary>
    public Span<char> Window => characters.AsSpan(start, end - start);

    /// <summary>Whether the window holds a character at this place, once enough has been read.</summary>
    public bool Reaches(int place) => start + place < end || (ReadMore() && Reaches(place));

    /// <summary>The place of the next line break, or of the end of the text.</summary>
    public int LineEnd(int from)
    {
        while (true)
        {
            var found = Window[from..].IndexOfAny('\r', '\n');
            if (found >= 0)
            {
                return from + found;
            }

            from = end - start;
            if (!ReadMore())
            {
                return from;
            }
        }
    }

    /// <summary>The place after the line break that is at a line's end.</summary>
    public int NextLine(int lineEnd)
    {
        if (!Reaches(lineEnd))
        {
            return lineEnd;
        }

        var isPair = Window[lineEnd] == '\r' && Reaches(lineEnd + 1) && Window[lineEnd + 1] == '\n';
        return lineEnd + (isPair ? 2 : 1);
    }

    public void Advance(int count) => start += count;

    public void Dispose() => text.Dispose();

    private bool ReadMore()
    {
        if (end == characters.Length)
        {
            var held = Window;
            if (held.Length >= MostLength)
            {
                throw new InputException(path, Invariant($"has a row of more than the limit of {MostLength:N0} characters"));
            }

            var target = 2 * held.Length > characters.Length ? new char[Math.Min(MostLength, 2 * characters.Length)] : characters;
            held.CopyTo(target);
            characters = target;
            start = 0;
            end = held.Length;
        }

        var count = text.Read(characters.AsSpan(end));
        end += count;
        return count > 0;
    }
}
