namespace Acuity.Formats;

/// <summary>Splits delimited text into records and cells, where they lie. A space as the separator means any run of white space.</summary>
internal sealed class RecordReader(TextReader text, char separator, string path) : RowCursor
{
    public const char Spaces = ' ';

    // A name may be broken over a few lines, but a quote left open would swallow rows of numbers.
    private const int MostLinesOfACell = 1000;

    private readonly LineBuffer buffer = new(text, path);
    private (int Start, int Length)[] cells = new (int, int)[16];
    private int recordEnd;
    private int nextRecord;
    private int linesRead;
    private bool isLastQuoted;

    public override ReadOnlySpan<char> this[int column] =>
        column < CellCount ? buffer.Window.Slice(cells[column].Start, cells[column].Length) : [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        buffer.Advance(nextRecord);
        if (!buffer.Reaches(0))
        {
            nextRecord = 0;
            return false;
        }

        linesRead++;
        Line = linesRead;
        CellCount = 0;
        isLastQuoted = false;
        recordEnd = buffer.LineEnd(0);
        var first = CommentMarks.Length(buffer.Window[..recordEnd]);
        IsComment = first > 0;
        if (separator == Spaces)
        {
            SplitAtSpaces(first);
        }
        else
        {
            Split(first);
        }

        nextRecord = buffer.NextLine(recordEnd);
        return true;
    }

    public override Row ToRow() => new(Line, Lists.Of(CellCount, column => this[column].ToString()), IsComment, isLastQuoted);

    public override void Dispose() => buffer.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int place)
    {
        ReadOnlySpan<char> record = buffer.Window[..recordEnd];
        while (place <= record.Length)
        {
            while (place < record.Length && record[place] == ' ')
            {
                place++;
            }

            if (place < record.Length && record[place] == '"')
            {
                place = AddQuoted(place + 1) + 1;
                record = buffer.Window[..recordEnd];
                continue;
            }

            var start = place;
            while (place < record.Length && record[place] != separator)
            {
                place++;
            }

            Add(record, start, place);
            isLastQuoted &= place == start;
            place++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitAtSpaces(int place)
    {
        ReadOnlySpan<char> record = buffer.Window[..recordEnd];
        while (place < record.Length)
        {
            if (char.IsWhiteSpace(record[place]))
            {
                place++;
                continue;
            }

            var start = place;
            var quotedLength = record[start] == '"' ? record[(start + 1)..].IndexOf('"') : -1;
            isLastQuoted = quotedLength >= 0;
            if (isLastQuoted)
            {
                Add(record, start + 1, start + 1 + quotedLength);
                place += quotedLength + 2;
                continue;
            }

            while (place < record.Length && !char.IsWhiteSpace(record[place]))
            {
                place++;
            }

            Add(record, start, place);
        }
    }

    /// <summary>Takes a cell from after its opening quote, and closes it up over its doubled quotes. Returns where it ends.</summary>
    private int AddQuoted(int start)
    {
        var firstLine = linesRead;
        var written = start;
        var place = start;
        var isOpen = true;
        while (isOpen ? place < recordEnd || GoesOn(firstLine) : place < recordEnd && buffer.Window[place] != separator)
        {
            var record = buffer.Window[..recordEnd];
            var character = record[place];
            place++;
            if (isOpen && character == '"')
            {
                isOpen = place < record.Length && record[place] == '"';
                if (!isOpen)
                {
                    continue;
                }

                place++;
            }
            else if (!isOpen && linesRead > firstLine && character != ' ')
            {
                throw LeftOpen();
            }

            record[written] = character;
            written++;
        }

        Add(buffer.Window, start, written);
        isLastQuoted = true;
        return place;
    }

    /// <summary>Adds the next line to a record whose quote is still open. A comment and the last line end where they end.</summary>
    private bool GoesOn(int firstLine)
    {
        var next = buffer.NextLine(recordEnd);
        if (IsComment || (linesRead == firstLine && !buffer.Reaches(next)))
        {
            return false;
        }

        if (!buffer.Reaches(next) || linesRead - firstLine >= MostLinesOfACell)
        {
            throw LeftOpen();
        }

        linesRead++;
        recordEnd = buffer.LineEnd(next);
        return true;
    }

    private InputException LeftOpen() => new(Invariant($"{path}, line {Line}"), "a quote opens here and is never closed");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<char> record, int start, int end)
    {
        while (start < end && char.IsWhiteSpace(record[start]))
        {
            start++;
        }

        while (start < end && char.IsWhiteSpace(record[end - 1]))
        {
            end--;
        }

        if (CellCount == cells.Length)
        {
            Array.Resize(ref cells, 2 * cells.Length);
        }

        cells[CellCount] = (start, end - start);
        CellCount++;
    }
}
