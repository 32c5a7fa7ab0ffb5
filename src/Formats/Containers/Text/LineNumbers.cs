using System.Collections;

namespace Acuity.Formats;

/// <summary>The line of each row. Nearly every row is on the line after the last, so only those that are not are kept.</summary>
internal sealed class LineNumbers : IReadOnlyList<int>
{
    private readonly List<int> rowsAfterLeaps = [];
    private readonly List<int> linesAfterLeaps = [];
    private int nextLine = -1;

    public int Count { get; private set; }

    public int this[int row]
    {
        get
        {
            var found = rowsAfterLeaps.BinarySearch(row);
            var leap = found >= 0 ? found : ~found - 1;
            return linesAfterLeaps[leap] + row - rowsAfterLeaps[leap];
        }
    }

    public void Add(int line)
    {
        if (line != nextLine)
        {
            rowsAfterLeaps.Add(Count);
            linesAfterLeaps.Add(line);
        }

        nextLine = line + 1;
        Count++;
    }

    public IEnumerator<int> GetEnumerator() => Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
