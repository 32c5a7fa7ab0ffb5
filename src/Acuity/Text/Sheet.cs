using System.Globalization;

namespace Acuity;

/// <summary>An amount of money. It is written in full, where other numbers are rounded.</summary>
internal readonly record struct Money(double Amount)
{
    /// <summary>Twelve digits hold any price, and leave out the rounding of a sum.</summary>
    public override string ToString() => Invariant($"{Amount:G12}");
}

/// <summary>A table of an answer. A cell is text, a number, <see cref="Money"/> or null.</summary>
internal sealed record Sheet(string Title, string[] Headings, IEnumerable<object?[]> Rows)
{
    /// <summary>A last row that sums up the others, and is not counted among them.</summary>
    public object?[]? Total { get; init; }

    public IEnumerable<object?[]> RowsAndTotal => Total is null ? Rows : Rows.Append(Total);

    /// <summary>A cell as a person reads it.</summary>
    public static string Display(object? cell) => cell switch
    {
        null => "",
        double.PositiveInfinity => "unbounded",
        double number => number.ToString("G6", CultureInfo.InvariantCulture).Replace('E', 'e'),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };
}
