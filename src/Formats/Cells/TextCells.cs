namespace Acuity.Formats;

/// <summary>The text of the cells that a number does not stand for: words, and codes such as 007. Each is kept once.</summary>
internal sealed class TextCells(int rows)
{
    /// <summary>The code of a cell that has no text.</summary>
    public const int None = 0;

    private readonly List<string> texts = [""];
    private readonly Dictionary<int, int[]> codes = [];

    /// <summary>One more than the highest code.</summary>
    public int Count => texts.Count;

    public IEnumerable<int> Columns => codes.Keys.Order();

    public string this[int code] => texts[code];

    /// <summary>Gives a new text its code.</summary>
    public int Add(string text)
    {
        texts.Add(text);
        return texts.Count - 1;
    }

    /// <summary>The code of each row; null for a column without any text.</summary>
    public int[]? Of(int column) => codes.GetValueOrDefault(column);

    /// <summary>The code of each row, for writing.</summary>
    public int[] Open(int column)
    {
        if (!codes.TryGetValue(column, out var ofColumn))
        {
            ofColumn = new int[rows];
            codes[column] = ofColumn;
        }

        return ofColumn;
    }
}
