using System.Globalization;

namespace Acuity;

/// <summary>An amount of money. It is written in full, where other numbers are rounded.</summary>
internal readonly record struct Money(double Amount)
{
    /// <summary>Twelve digits hold any price, and leave out the rounding of a sum.</summary>
    public override string ToString() => Invariant($"{Amount:G12}");
}

/// <summary>A column of a table that has one row for each of some items.</summary>
internal sealed record Column<T>(string Heading, Func<T, object?> Cell);

/// <summary>A table of an answer. A cell is text, a number, <see cref="Money"/> or null.</summary>
internal sealed record Sheet(string Title, string[] Headings, IEnumerable<object?[]> Rows)
{
    /// <summary>A last row that sums up the others, and is not counted among them.</summary>
    public object?[]? Total { get; init; }

    public IEnumerable<object?[]> RowsAndTotal => Total is null ? Rows : Rows.Append(Total);

    /// <summary>A table of some items. A column that is null is left out.</summary>
    public static Sheet Of<T>(string title, IEnumerable<Column<T>?> columns, IEnumerable<T> items)
    {
        Column<T>[] shown = [.. columns.OfType<Column<T>>()];
        var rows = items.Select(item => Array.ConvertAll(shown, column => column.Cell(item)));
        return new Sheet(title, Array.ConvertAll(shown, column => column.Heading), rows);
    }

    /// <summary>For each column, whether it holds any text, so that it is set flush left.</summary>
    public bool[] TextColumns() => [.. Headings.Select((_, column) => Rows.Any(row => row[column] is string))];

    /// <summary>A cell as a person reads it.</summary>
    public static string Display(object? cell) => cell switch
    {
        null => "",
        double.PositiveInfinity => "unbounded",
        double number => number.ToString("G6", CultureInfo.InvariantCulture).Replace('E', 'e'),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };
}
