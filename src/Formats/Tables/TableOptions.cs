namespace Acuity.Formats;

/// <summary>What a table holds, which decides what is allowed in it.</summary>
public enum TableKind
{
    /// <summary>A matrix or a vector. It has no gaps.</summary>
    Matrix,

    /// <summary>One row a member. It has no gaps.</summary>
    Ensemble,

    /// <summary>One row a time and one column a station. It may have gaps.</summary>
    Readings,
}

/// <summary>Settles what a table leaves ambiguous. By default everything is worked out from the file.</summary>
public sealed record TableOptions
{
    /// <summary>Whether the decimal mark is a comma, not a point.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether a first row made of numbers is a header.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether a first column made of numbers holds labels.</summary>
    public bool? Labels { get; init; }

    /// <summary>Numbers that stand for a gap in readings, such as −999.</summary>
    public IReadOnlyList<double> Missing { get; init; } = [];

    /// <summary>The name of the sheet to read in a workbook. Default: the only one that holds numbers.</summary>
    public string? Sheet { get; init; }
}
