namespace Acuity.Formats;

/// <summary>Finds the times of a wide table that has one before each group of stations, or one after each.</summary>
internal static class OwnTimes
{
    /// <summary>The timeline of each station's column; null where all share one.</summary>
    public static Dictionary<int, Timeline>? Read(Columns columns, Remarks remarks)
    {
        var cells = columns.Cells;
        var groups = TimesAndTheirStations(columns);
        if (groups.Count < 2)
        {
            return null;
        }

        var reader = new TimeReader(cells, columns.Options) { IsForMatching = true };
        var timelines = groups.ConvertAll(group => reader.Read(group.Time));
        if (timelines.Find(timeline => timeline.Fault is not null) is { } spoilt)
        {
            throw spoilt.Fault!;
        }

        // A year before some stations and a day before the others are parts of one time, and the hour of a day's peak is a reading.
        bool IsWhole(Timeline timeline) => timeline.Scale == TimeScale.Dates
            || timeline.Columns.Any(column => Vocabulary.PartOfTime(cells.Heading(column)) is null);
        if (!timelines.TrueForAll(timeline => timeline.Scale == timelines[0].Scale && IsWhole(timeline)))
        {
            remarks.Warnings.Add($"{cells.Path}: has times between its stations, but of unlike kinds, so each row is taken as one time.");
            return null;
        }

        remarks.Warnings.Add($"{cells.Path}: the stations have time columns of their own, and their readings are matched by time.");
        return groups.Zip(timelines)
            .SelectMany(own => own.First.Stations.Select(column => KeyValuePair.Create(column, own.Second)))
            .ToDictionary();
    }

    private static List<(int[] Time, int[] Stations)> TimesAndTheirStations(Columns columns)
    {
        if (columns.Of(ColumnRole.Time).Length < 2)
        {
            return [];
        }

        int[] both = [.. columns.Of(ColumnRole.Time).Concat(columns.Of(ColumnRole.Station)).Order()];
        bool IsTime(int column) => columns.Findings[column].Role == ColumnRole.Time;
        var starts = Lists.Where(both.Length, k => k == 0 || IsTime(both[k]) != IsTime(both[k - 1]));
        var runs = starts.Zip([.. starts.Skip(1), both.Length], (start, end) => both[start..end]).ToList();
        if (runs.Count % 2 == 1)
        {
            return [];
        }

        // What the first time has more than the others, such as a date before its time of day, is for all.
        var side = IsTime(both[0]) ? 0 : 1;
        var common = runs[side].SkipLast(runs.Chunk(2).Last()[side].Length);
        return [.. runs.Chunk(2).Select(pair => (common.Union(pair[side]).ToArray(), pair[1 - side]))];
    }
}
