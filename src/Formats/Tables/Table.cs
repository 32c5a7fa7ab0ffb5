namespace Acuity.Formats;

/// <summary>The numbers of a table file, without its titles, header and labels.</summary>
/// <param name="Values">The numbers, with NaN for a gap.</param>
public sealed record Table(Matrix<double> Values)
{
    /// <summary>The header's name for each column, where there is a header.</summary>
    public IReadOnlyList<string>? ColumnNames { get; init; }

    /// <summary>The label of each row, where there is a label column.</summary>
    public IReadOnlyList<string>? RowLabels { get; init; }

    /// <summary>The time of each row of a history, where the file gives times that are understood.</summary>
    public IReadOnlyList<DateTime>? Times { get; init; }

    /// <summary>The place of each column, where the file gives it, as a grid does.</summary>
    public Coordinates? Coordinates { get; init; }

    /// <summary>What the reader left out, guessed or found suspicious, each naming the file.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was done to a history's time and place.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The unit that the files give for all readings of a history, if they do.</summary>
    internal string? Unit { get; init; }

    /// <summary>The one site that the file says all its columns are from, if it does.</summary>
    internal string? Site { get; init; }

    /// <summary>The stations that the file has, but that were left out. Other tables may still name them.</summary>
    internal IReadOnlyList<string> LeftOut { get; init; } = [];

    /// <summary>The rows of an ensemble that a declared gap spoils. They are dropped from both of its tables at once.</summary>
    internal IReadOnlyList<int> SpoiltRows { get; init; } = [];

    internal Table PickRows(IReadOnlyList<int> rows) => this with
    {
        Values = Dense.Of(Values).PickRows(rows).ToMatrix(),
        RowLabels = RowLabels?.Pick(rows),
        Times = Times?.Pick(rows),
        SpoiltRows = [],
    };

    internal Table PickColumns(IReadOnlyList<int> columns) => this with
    {
        Values = Dense.Of(Values).PickColumns(columns).ToMatrix(),
        ColumnNames = ColumnNames?.Pick(columns),
        Coordinates = Coordinates is { } places ? places with { X = places.X.Pick(columns), Y = places.Y.Pick(columns) } : null,
    };
}

/// <summary>How a file is read.</summary>
/// <param name="Columns">Every column of the file, with its role.</param>
/// <param name="Table">The table that those roles give; null where the file is refused.</param>
/// <param name="Refusal">Why it is refused, and the option that settles it.</param>
public sealed record TableInspection(IReadOnlyList<TableColumn> Columns, Table? Table, InputException? Refusal)
{
    /// <summary>What was done to a history's time and place, each naming its file.</summary>
    public IReadOnlyList<string> Notes => Table?.Notes ?? [];
}
