namespace Acuity.Formats;

/// <summary>The numbers of a table file, without its titles, header and labels.</summary>
/// <param name="Values">The numbers, with NaN for a gap.</param>
public sealed record Table(Matrix<double> Values)
{
    /// <summary>The header's name for each column, where there is a header.</summary>
    public IReadOnlyList<string>? ColumnNames { get; init; }

    /// <summary>The label of each row, where there is a label column.</summary>
    public IReadOnlyList<string>? RowLabels { get; init; }

    /// <summary>What the reader left out, guessed or found suspicious, each naming the file.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
