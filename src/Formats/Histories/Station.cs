namespace Acuity.Formats;

/// <summary>Readings of one place, each with its moment: some rows of a column of a file.</summary>
/// <param name="Cells">The file.</param>
/// <param name="Column">The column.</param>
/// <param name="Timeline">The moments of all the file's rows.</param>
/// <param name="Rows">The rows; null for all.</param>
internal sealed record Series(Cells Cells, int Column, Timeline Timeline, int[]? Rows = null)
{
    public int Count => Rows?.Length ?? Cells.RowCount;

    public int Row(int reading) => Rows?[reading] ?? reading;

    /// <summary>The moments at which there is a reading.</summary>
    public IEnumerable<Moment> Moments() =>
        Enumerable.Range(0, Count).Select(Row).Where(row => !double.IsNaN(Cells.Numbers[row, Column])).Select(row => Timeline[row]);

    public string Place(int reading)
    {
        var row = Row(reading);
        return Audit.Place(Cells, row, Column, Timeline.RowLabel?.Invoke(row) ?? Timeline.Format(Timeline[row]));
    }
}

/// <summary>Where a station's name comes from.</summary>
internal enum Naming
{
    /// <summary>The number of its column.</summary>
    None,

    /// <summary>Its column's heading, which may as well name the quantity.</summary>
    Heading,

    /// <summary>Something that names a site.</summary>
    Site,
}

/// <summary>A place and its readings, which become one column of a history.</summary>
internal sealed record Station(string Name, Naming Naming, Series[] Series)
{
    public Position? Position { get; init; }
}

/// <summary>The stations of one file, however it is laid out.</summary>
internal sealed record FileStations(IReadOnlyList<Station> Stations)
{
    /// <summary>The names of the columns that are no stations.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    /// <summary>The one site that the file says all its columns are from, if it does.</summary>
    public string? Site { get; init; }
}
