namespace Acuity.Formats;

/// <summary>Keys a file's readings by time and place, in whichever way the file arranges them.</summary>
internal static class Arrangement
{
    public static FileStations Read(Columns columns, Remarks remarks)
    {
        remarks.Add(columns.Cells.Remarks);
        var (keys, timeline) = Keys(columns);
        var found = keys is null
            ? new WideTable(columns, timeline, remarks).Read()
            : new LongStations(columns, keys, timeline, remarks).Read();
        new Qualifiers(columns, remarks).Apply();
        return found;
    }

    /// <summary>The rows' times and, for a table with one row a reading, its columns.</summary>
    private static (LongColumns? Keys, Timeline Timeline) Keys(Columns columns)
    {
        var cells = columns.Cells;
        var times = new TimeReader(cells, columns.Options);
        if (cells is { SiteColumn: { } site, Timeline: { } given })
        {
            // New readings inherit the options of their history, which may have been a table.
            var isStated = columns.Options.LongColumns is not null && !columns.Options.AreNewReadings;
            Require.That(!isStated, cells.Path, $"says itself where each reading is from, so `long` does not apply");
            return (new LongColumns([], [site], cells.ColumnCount - 1), given);
        }

        if (columns.Options.LongColumns is { } stated)
        {
            // The zone and the half of the day belong to the time, whether or not they are named with it.
            var keys = LongColumns.Parse(stated, cells);
            var implied = columns.Of(ColumnRole.Time).Where(column => TimeReader.Qualifies(cells, column));
            keys = keys with { Time = [.. keys.Time.Union(implied.Except([.. keys.Site, keys.Value]))] };
            return (keys, times.Read(keys.Time));
        }

        // Beside dates and one column of values, numbers that come in turn are sites sooner than hours.
        var all = columns.Of(ColumnRole.Time);
        bool IsSure(int column) => !columns.Findings[column].IsGuess || Vocabulary.PartOfTime(cells.Heading(column)) is not null;
        var sure = Array.FindAll(all, IsSure);
        if (sure.Length > 0 && sure.Length < all.Length && columns.Of(ColumnRole.Station).Length == 1 && !columns.Options.Join)
        {
            var dates = times.Read(sure);
            if (dates.Scale == TimeScale.Dates && new LongTable(columns, dates).Recognize() is { } numbered)
            {
                return (numbered, dates);
            }
        }

        var timeline = times.Read(all);
        return (new LongTable(columns, timeline).Recognize(), timeline);
    }
}
