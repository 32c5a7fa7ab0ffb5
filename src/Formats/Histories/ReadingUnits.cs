namespace Acuity.Formats;

/// <summary>Tells the unit that a history's files give for its readings.</summary>
internal sealed class ReadingUnits
{
    private readonly Dictionary<Cells, int[]> unitColumns = [];

    /// <summary>The one unit of all these stations. Null if some have none, or another: a wrong unit is worse than none.</summary>
    public string? SharedBy(IEnumerable<Station> stations)
    {
        string? shared = null;
        foreach (var series in stations.SelectMany(station => station.Series))
        {
            var unit = StatedFor(series);
            shared ??= unit;
            if (unit != shared || !IsUnit(unit, series))
            {
                return null;
            }
        }

        return shared;
    }

    /// <summary>What a series' file gives as its unit: in its cells, in a column of units or in its heading. Empty for nothing.</summary>
    public string StatedFor(Series series)
    {
        var cells = series.Cells;
        if ((cells.Unit ?? cells.Units.GetValueOrDefault(series.Column)) is { } own)
        {
            return own;
        }

        if (!unitColumns.TryGetValue(cells, out var columns))
        {
            columns = Lists.Where(cells.ColumnCount, column => Vocabulary.UnitHeading().IsMatch(cells.Heading(column)));
            unitColumns[cells] = columns;
        }

        return columns.Length == 0 ? InBrackets(cells.Heading(series.Column)) : InColumns(series, columns);
    }

    /// <summary>The unit at the end of a heading, as in "depth (cm)". Empty for nothing.</summary>
    public static string InBrackets(string heading) => Vocabulary.UnitInBrackets().Match(heading).Groups[1].Value;

    /// <summary>Brackets and columns also hold other things than units. NetCDF writes 1 for a number that has none.</summary>
    private static bool IsUnit(string text, Series series)
    {
        var isDeclared = series.Cells.Unit is not null || series.Cells.Units.ContainsKey(series.Column);
        return isDeclared ? text is not ("" or "1") : Units.IsKnown(text);
    }

    private static string InColumns(Series series, int[] columns)
    {
        HashSet<string> units = [];
        foreach (var column in columns)
        {
            var codes = series.Cells.GroupsOf(column).Codes;
            var firstRows = Enumerable.Range(0, series.Count).Select(series.Row).DistinctBy(row => codes[row]);
            units.UnionWith(firstRows.Select(row => series.Cells.Text(row, column)));
        }

        units.Remove("");
        return units.Count == 1 ? units.Single() : "";
    }
}
