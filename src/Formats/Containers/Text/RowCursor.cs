namespace Acuity.Formats;

/// <summary>Goes through a grid's rows, empty ones too, and shows the cells of one at a time without copying them.</summary>
internal abstract class RowCursor : IDisposable
{
    /// <summary>The row's place in the file, from 1.</summary>
    public int Line { get; protected set; }

    public int CellCount { get; protected set; }

    public bool IsComment { get; protected set; }

    /// <summary>A cell, trimmed. It is valid until the cursor moves.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool MoveNext();

    public abstract Row ToRow();

    /// <summary>A cell as the user sees it.</summary>
    public virtual ReadOnlySpan<char> Shown(int column) => this[column];

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int FilledWidth()
    {
        var width = CellCount;
        while (width > 0 && this[width - 1].IsEmpty)
        {
            width--;
        }

        return width;
    }

    public abstract void Dispose();

    public static IEnumerable<Row> Rows(Func<RowCursor> open)
    {
        using var cursor = open();
        while (cursor.MoveNext())
        {
            yield return cursor.ToRow();
        }
    }
}

/// <summary>A cursor over rows that are already split.</summary>
internal sealed class ListCursor(IEnumerable<Row> rows) : RowCursor
{
    private readonly IEnumerator<Row> place = rows.GetEnumerator();

    public override ReadOnlySpan<char> this[int column] => place.Current[column];

    public override bool MoveNext()
    {
        if (!place.MoveNext())
        {
            return false;
        }

        Line = place.Current.Line;
        CellCount = place.Current.Cells.Length;
        return true;
    }

    public override Row ToRow() => place.Current;

    public override ReadOnlySpan<char> Shown(int column) => place.Current.Shown(column);

    public override void Dispose() => place.Dispose();
}
