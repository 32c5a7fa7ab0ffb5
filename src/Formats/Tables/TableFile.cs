namespace Acuity.Formats;

/// <summary>
/// Reads tables from text, workbooks, NumPy and NetCDF files, packed or not. A container gives cells, each column gets a role, and
/// the roles give the table.
/// </summary>
public static class TableFile
{
    /// <summary>Reads one table.</summary>
    /// <exception cref="InputException">The file is missing, malformed, ambiguous or past a limit.</exception>
    public static Table Read(string path, TableKind kind = TableKind.Matrix, TableOptions? options = null)
    {
        var table = ReadWithSpoiltRows(path, kind, options ?? new());
        return table.SpoiltRows.Count == 0
            ? table
            : table.PickRows([.. Enumerable.Range(0, table.Values.RowCount).Except(table.SpoiltRows)]);
    }

    /// <summary>Shows how a file is read: each column's role, and then the table or the reason for refusing it.</summary>
    /// <exception cref="InputException">The file is missing, or gives no cells.</exception>
    public static TableInspection Inspect(string path, TableKind kind, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Inspect(ReadCells(path, kind, options), kind, options);
    }

    /// <summary>Reads where a prior's devices are, from a table of their names with lat and lon, or with x and y.</summary>
    /// <param name="path">The table. It may have other columns, and other stations.</param>
    /// <param name="prior">The prior whose devices are looked up.</param>
    /// <param name="options">How to read the table.</param>
    /// <param name="warnings">Receives what the user should know.</param>
    /// <exception cref="InputException">The file is missing or malformed, or names none of the devices.</exception>
    public static Coordinates ReadCoordinates(string path, JointPrior prior, TableOptions options, ICollection<string> warnings)
    {
        ArgumentNullException.ThrowIfNull(prior);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(warnings);
        var cells = ReadCells(path, TableKind.Matrix, new TableOptions { DecimalComma = options.DecimalComma });
        return new StationTable(cells, prior).Read(warnings);
    }

    internal static Table ReadWithSpoiltRows(string path, TableKind kind, TableOptions options) =>
        InputFile.Read(path, stream => Read(stream, path, kind, options));

    internal static Table Read(Stream stream, string path, TableKind kind, TableOptions options) =>
        Build(Container.Open(stream, path, kind, options), kind, options);

    internal static Table Build(Cells cells, TableKind kind, TableOptions options) =>
        new TableBuilder(cells, new RoleFinder(cells, kind, options).Find(), kind, options).Build();

    internal static TableInspection Inspect(Cells cells, TableKind kind, TableOptions options)
    {
        var findings = new RoleFinder(cells, kind, options).Find();
        TableColumn[] Columns() =>
            [.. findings.Select((finding, column) => new TableColumn(cells.Name(column), finding.Role, finding.Reason))];
        try
        {
            var table = new TableBuilder(cells, findings, kind, options).Build();
            return new TableInspection(Columns(), table, null);
        }
        catch (InputException refusal)
        {
            return new TableInspection(Columns(), null, refusal);
        }
    }

    internal static Cells ReadCells(string path, TableKind kind, TableOptions options) =>
        InputFile.Read(path, stream => Container.Open(stream, path, kind, options));
}
