namespace Acuity.Formats;

/// <summary>The rows of a history: the moments of all its files, in order of time, and on steps where that is asked for.</summary>
internal sealed class TimeAxis
{
    private readonly Timeline first;
    private readonly Moment[] moments;
    private readonly Dictionary<Timeline, int[]> rowsOfGroups = new(ReferenceEqualityComparer.Instance);

    /// <summary>Lays one axis through all moments, given one series for each timeline.</summary>
    public TimeAxis(IReadOnlyList<Series> series, TableOptions options)
    {
        first = series[0].Timeline;
        IsRowByRow = series.Count == 1 && first.IsRowByRow;
        var needsEveryDate = series.Count > 1 || options.Every is not null;
        if (needsEveryDate && series.Select(each => each.Timeline.Fault).OfType<InputException>().FirstOrDefault() is { } fault)
        {
            throw fault;
        }

        foreach (var other in series.Skip(1))
        {
            var own = Kind(other.Timeline);
            var usual = Kind(first);
            Require.That(own == usual, other.Cells.Path, $"has {own}, which cannot be matched with the {usual} of {series[0].Cells.Path}");
        }

        // Most tables are in order already, and then nothing is matched or sorted.
        if (IsRowByRow && options.Every is null && Ascend(first.Moments))
        {
            moments = first.Moments;
            rowsOfGroups[first] = Lists.Indices(moments.Length);
            return;
        }

        var place = options.Every is null ? moment => moment : OnSteps(series, TimeStep.Parse(options.Every, "`every`"));
        Dictionary<Moment, int> rows = [];
        foreach (var each in series)
        {
            foreach (var moment in each.Timeline.Moments)
            {
                if (moment != Moment.None)
                {
                    rows.TryAdd(place(moment), rows.Count);
                }
            }
        }

        moments = new Moment[rows.Count];
        foreach (var (moment, row) in rows)
        {
            moments[row] = moment;
        }

        // New readings are answered row by row, in the order in which they were asked.
        if (first.Scale != TimeScale.Labels && !(IsRowByRow && options.AreNewReadings))
        {
            Array.Sort(moments, Moment.Compare);
        }

        for (var row = 0; row < moments.Length; row++)
        {
            rows[moments[row]] = row;
        }

        foreach (var each in series)
        {
            rowsOfGroups[each.Timeline] = Array.ConvertAll(each.Timeline.Moments, at => at == Moment.None ? -1 : rows[place(at)]);
        }
    }

    public int Count => moments.Length;

    /// <summary>Whether the rows are those of one file, perhaps in another order.</summary>
    public bool IsRowByRow { get; }

    public DateTime[]? Times =>
        first is { Scale: TimeScale.Dates, Calendar: null } ? Array.ConvertAll(moments, moment => new DateTime(moment.Ticks)) : null;

    /// <summary>The row of each of a timeline's groups, or −1 for the one without a time.</summary>
    public int[] RowsOf(Timeline timeline) => rowsOfGroups[timeline];

    public string[]? Labels()
    {
        if (!IsRowByRow || first.RowLabel is null)
        {
            return first.Scale == TimeScale.Rows ? null : Array.ConvertAll(moments, first.Format);
        }

        var labels = new string[Count];
        foreach (var (group, row) in RowsOf(first).Index())
        {
            labels[row] = first.RowLabel(first.Groups.FirstRows[group]);
        }

        return labels;
    }

    private static bool Ascend(Moment[] moments)
    {
        for (var k = 1; k < moments.Length; k++)
        {
            if (Moment.Compare(moments[k - 1], moments[k]) >= 0)
            {
                return false;
            }
        }

        return !moments.Contains(Moment.None);
    }

    private static IEnumerable<Moment> Timed(Timeline timeline) => timeline.Moments.Where(moment => moment != Moment.None);

    private static string Kind(Timeline timeline) => timeline.Scale switch
    {
        TimeScale.Dates => timeline.Calendar is { } calendar ? $"dates of the {calendar.Name} calendar" : "dates",
        TimeScale.Numbers => "times that are plain numbers",
        _ => "times that are not understood",
    };

    private static Func<Moment, Moment> OnSteps(IReadOnlyList<Series> series, TimeSpan step)
    {
        foreach (var each in series)
        {
            var path = each.Cells.Path;
            var hasDates = each.Timeline.Scale == TimeScale.Dates;
            Require.That(hasDates, path, $"has no date in every row that can be understood, and `every` needs one");
            Require.That(
                !each.Timeline.IsOrderGuessed || step <= TimeSpan.FromDays(1),
                path,
                $"has dates in which the day could come first or second. Settle it with `dates: dmy` or `dates: mdy`");
        }

        var start = TimeStep.Starts(series.SelectMany(each => Timed(each.Timeline)).Select(moment => moment.Ticks), step);
        return moment => moment with { Ticks = start(moment.Ticks) };
    }
}
