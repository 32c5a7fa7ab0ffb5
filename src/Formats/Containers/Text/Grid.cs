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

    /// <summary>Gives a cell as a workbook displays it, where that differs from how it is stored.</summary>
    public Func<int, string?>? Display { get; init; }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>A cell as the user sees it, which is what a name must be.</summary>
    public string Shown(int column) => Display?.Invoke(column) ?? this[column];
}

/// <summary>A text file or a sheet as rows of text cells, before its header is found. Messages call a row by the row word.</summary>
internal sealed record Grid(string Path, Func<RowCursor> Open, NumberStyle Numbers, GapCodes Gaps, string RowWord)
{
    /// <summary>No fewer than the rows, and known without splitting them.</summary>
    public required int MostRows { get; init; }

    /// <summary>The rows that are not blank. They are read afresh each time.</summary>
    public IEnumerable<Row> Rows => RowCursor.Rows(Open).Where(row => row.FilledWidth > 0);

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string Place(Row row) => Invariant($"{Path}, {RowWord} {row.Line}");
}
