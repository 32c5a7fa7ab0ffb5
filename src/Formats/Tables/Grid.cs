namespace Acuity.Formats;

/// <summary>One row of cells, trimmed.</summary>
/// <param name="Line">Its place in the file, from 1.</param>
/// <param name="Cells">The cells.</param>
/// <param name="IsComment">Whether it began with a comment mark, which is not in the cells.</param>
/// <param name="IsQuoted">Whether its last cell was in quotes.</param>
internal sealed record Row(int Line, string[] Cells, bool IsComment = false, bool IsQuoted = false)
{
    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int FilledWidth => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A file as rows of text cells, before any of them is understood.</summary>
/// <param name="Path">The file, for messages.</param>
/// <param name="Rows">The rows that are not blank. They are read afresh each time.</param>
/// <param name="Numbers">How numbers are written.</param>
/// <param name="RowWord">What the user calls a row of this file.</param>
internal sealed record Grid(string Path, IEnumerable<Row> Rows, NumberStyle Numbers, string RowWord)
{
    public string Place(Row row) => Invariant($"{Path}, {RowWord} {row.Line}");
}
