using System.Globalization;

namespace Acuity;

/// <summary>A table of an answer. A cell is text, a number or null.</summary>
internal sealed record Sheet(string Title, string[] Headings, IEnumerable<object?[]> Rows)
{
    /// <summary>A cell as a person reads it.</summary>
    public static string Display(object? cell) => cell switch
    {
        null => "",
        double.PositiveInfinity => "unbounded",
        double number => number.ToString("G6", CultureInfo.InvariantCulture).Replace('E', 'e'),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };
}
