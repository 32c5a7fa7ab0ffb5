namespace Acuity.Formats;

/// <summary>
/// Reads tables from text, workbooks, Parquet, NumPy and NetCDF files, packed or not. A container gives cells, each column gets a
/// role, and the roles give the table.
/// </summary>
public static class TableFile
{
    /// <summary>Reads one table. With <see cref="TableOptions.Join"/>, a history's path may be a folder or a zip of its files.</summary>
    /// <exception cref="InputException">The file is missing, malformed, ambiguous or past a limit.</exception>
    public static Table Read(string path, TableKind kind = TableKind.Matrix, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new();
        var table = Build(TableFiles.Open([path], kind, options), kind, options);
        return table.SpoiltRows.Count == 0
            ? table
            : table.PickRows([.. Enumerable.Range(0, table.Values.RowCount).Except(table.SpoiltRows)]);
    }

    /// <summary>Shows how a file is read: each column's role, and then the table or the reason for refusing it.</summary>
    /// <exception cref="InputException">The file is missing, or gives no cells.</exception>
    public static TableInspection Inspect(string path, TableKind kind, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        Require.That(
            kind == TableKind.Readings || !(options.Join || options.Transpose),
            path,
            $"is not read as a history, and only a history has `join` and `transpose`");
        return Inspect(TableFiles.Open([path], kind, options), kind, options);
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
        return StationTable.Read(path, Lists.Of(prior.DeviceCount, prior.SensorName), options, warnings);
    }

    /// <summary>The table, with any members that a gap spoils still in it.</summary>
    internal static Table Build(TableFiles files, TableKind kind, TableOptions options) =>
        SolveContext.Untimed(() => Prepare(files, kind, options).Build());

    internal static TableInspection Inspect(TableFiles files, TableKind kind, TableOptions options)
    {
        var (columns, build) = Prepare(files, kind, options);
        try
        {
            var table = build();
            return new TableInspection(columns.Describe(), table, null);
        }
        catch (InputException refusal)
        {
            return new TableInspection(columns.Describe(), null, refusal);
        }
    }

    /// <summary>The columns of the first file with their roles, and the step that is left.</summary>
    private static (Columns Columns, Func<Table> Build) Prepare(TableFiles files, TableKind kind, TableOptions options)
    {
        if (kind == TableKind.Readings)
        {
            var history = new HistoryBuilder(files, options);
            return (history.Columns, history.Build);
        }

        var columns = new Columns(files.Opened[0].Cells, kind, options);
        return (columns, new TableBuilder(columns, kind).Build);
    }
}
