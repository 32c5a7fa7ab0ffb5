namespace Acuity.Formats;

/// <summary>Gives rows their moments, from the columns that hold a date, a time of day, a zone, or their parts.</summary>
internal sealed class TimeReader(Cells cells, TableOptions options)
{
    /// <summary>Whether the times will be matched with others, so that a zone in a heading or above the table matters too.</summary>
    public bool IsForMatching { get; init; } = options.Join;

    /// <summary>Whether a column gives no time, but says how another is meant: its zone, or its half of the day.</summary>
    public static bool Qualifies(Cells cells, int column) => RowZones.IsZoneColumn(cells, column) || IsHalfOfDay(cells, column);

    public Timeline Read(int[] columns)
    {
        if (cells.Timeline is not null || columns.Length == 0)
        {
            return cells.Timeline ?? Timeline.OfRows(cells.RowCount);
        }

        var zoneColumns = Array.FindAll(columns, column => RowZones.IsZoneColumn(cells, column));
        var dated = columns.Except(zoneColumns).Select(column => DateColumn.OfDates(cells, column, options)).OfType<DateColumn>().ToList();
        int[] rest = [.. columns.Except(zoneColumns).Except(dated.Select(date => date.Column))];
        var clocks = rest.Select(column => DateColumn.OfClocks(cells, column)).OfType<DateColumn>().ToList();
        var halves = Array.FindAll(rest, column => IsHalfOfDay(cells, column));
        rest = [.. rest.Except(clocks.Select(clock => clock.Column)).Except(halves)];

        // A row's time is its date, plus its time of day from a clock or from parts, in its zone.
        var date = dated.Count > 0 ? dated.Aggregate((best, other) => IsBetter(other, best) ? other : best) : null;
        var parts = date is null ? null : TimeParts.OfClock(cells, date.HasClock || clocks.Count > 0 ? [] : rest);
        if (date is null && TimeParts.OfDates(cells, rest, options) is { } joined)
        {
            date = joined.Dates;
            parts = joined.Parts;
        }

        if (date is null || parts is null)
        {
            return Undated(columns);
        }

        var needsClock = !date.HasClock && !parts.HasHour;
        var own = needsClock ? clocks.Find(clock => clock.Column > date.Column) ?? clocks.FirstOrDefault() : null;
        return Dated(new Sources(date, own, parts, Following(halves, date), Following(zoneColumns, date)), columns);
    }

    private static bool IsHalfOfDay(Cells cells, int column) => column > 0
        && cells.HasWords(column)
        && cells.DistinctTexts(column).All(Vocabulary.HalfOfDay().IsMatch);

    private static int? Following(int[] columns, DateColumn date) =>
        columns.Length == 0 ? null : columns.FirstOrDefault(column => column > date.Column, columns[^1]);

    /// <summary>Of several dates the first counts, unless another is the same time told better, or the first only frames it.</summary>
    private bool IsBetter(DateColumn other, DateColumn best)
    {
        bool IsAbsolute(DateColumn date) =>
            Zones.InHeading(cells.Heading(date.Column)).Length > 0 || date.Times.Any(time => time?.Zone.Length > 0);
        bool IsWithinADay(int row) => (other[row]?.Local.Date - best[row]?.Local.Date)?.Duration() <= TimeSpan.FromDays(1);

        var isSameTime = other.Groups.FirstRows.Concat(best.Groups.FirstRows).All(row => best[row] is null || IsWithinADay(row));
        var isFinerTelling = other.HasClock && !best.HasClock;
        var isSurerTelling = IsAbsolute(other) && !IsAbsolute(best) && other.HasClock == best.HasClock;
        var isFrame = best.Groups.Count == 1 || Vocabulary.TimeFrame().IsMatch(cells.Heading(best.Column));
        return (isSameTime && (isFinerTelling || isSurerTelling)) || (isFrame && other.Groups.Count > best.Groups.Count);
    }

    private Timeline Dated(Sources sources, int[] columns)
    {
        var used = sources.Columns;
        var groups = cells.GroupsOf(used);
        var stated = IsForMatching ? used.Select(column => Zones.InHeading(cells.Heading(column))).Append(cells.Facts.Zone ?? "") : [];
        var zones = new RowZones(cells, sources.ZoneColumn, stated.FirstOrDefault(zone => zone.Length > 0, ""));
        var hasClock = sources.Date.HasClock || sources.Clock is not null || sources.Parts.HasHour;
        var moments = new Moment[groups.Count];
        foreach (var (group, row) in groups.FirstRows.Index())
        {
            if (sources.TimeOf(cells, row) is { } time)
            {
                moments[group] = new Moment(hasClock || time.Zone.Length > 0 ? zones.UniversalTicks(time, row) : time.Local.Ticks);
            }
            else if (used.All(column => column == sources.ZoneColumn || cells.Text(row, column).Length == 0))
            {
                moments[group] = Moment.None;
            }
            else
            {
                return NotUnderstood(columns, used, row);
            }
        }

        var timeline = Timeline.Of(TimeScale.Dates, groups, moments);
        SayHowItIsRead(sources.Date, used, columns, timeline.Remarks);
        zones.Say(timeline.Remarks);
        return timeline with { Columns = used, IsOrderGuessed = sources.Date.Swapped is not null, IsZoned = zones.AreApplied };
    }

    private void SayHowItIsRead(DateColumn date, int[] used, int[] columns, Remarks remarks)
    {
        string Names(IEnumerable<int> some) => Wording.List(some.Select(cells.Name));
        var form = date.Form is null ? "" : $", read as {date.Form}";
        var unused = used.Length < columns.Length ? $" Not needed for it: {Names(columns.Except(used))}." : "";
        remarks.Notes.Add($"{cells.Path}: the time is from {Names(used)}{form}.{unused}");
        if (date.OrderDependsOnGuess())
        {
            remarks.Warnings.Add(
                $"{cells.Path}: {cells.Name(date.Column)} is read as {date.Form}, and the rows' order depends on that. "
                + "`dates: dmy` or `dates: mdy` settles it.");
        }
    }

    private Timeline NotUnderstood(int[] columns, int[] used, int row)
    {
        var timeline = Undated(columns);
        var filled = Array.FindAll(used, column => cells.Text(row, column).Length > 0);
        string Shown(int column) =>
            double.IsNaN(cells.Numbers[row, column]) ? Wording.Quote(cells.Text(row, column)) : cells.Text(row, column);
        var texts = string.Join(" with ", filled.Select(Shown));
        var fault = new InputException(cells.Place(row, filled[0]), $"{texts} is no time");
        timeline.Remarks.Warnings.Add($"{fault.Place}: {fault.Cause}, so the rows stay in the file's order.");
        return timeline with { Fault = fault };
    }

    private Timeline Undated(int[] columns)
    {
        var groups = cells.GroupsOf(columns);
        var areNumbers = columns.Length == 1 && !cells.HasWords(columns[0]);
        Moment MomentOf(int row) => cells.Text(row, columns).Trim() switch
        {
            "" => Moment.None,
            _ when areNumbers => new Moment(Number: cells.Numbers[row, columns[0]]),
            var label => new Moment(Label: label),
        };

        var scale = areNumbers ? TimeScale.Numbers : TimeScale.Labels;
        var timeline = Timeline.Of(scale, groups, Array.ConvertAll(groups.FirstRows, MomentOf));
        timeline.Remarks.Notes.Add($"{cells.Path}: the time is from {Wording.List(columns.Select(cells.Name))}, which gives no dates.");
        return timeline with { Columns = columns };
    }

    /// <summary>The columns that one time is put together from.</summary>
    private sealed record Sources(DateColumn Date, DateColumn? Clock, TimeParts Parts, int? HalfColumn, int? ZoneColumn)
    {
        public int[] Columns =>
            [.. ((int?[])[Date.Column, Clock?.Column, HalfColumn, ZoneColumn]).OfType<int>().Union(Parts.Columns).Order()];

        public WrittenTime? TimeOf(Cells cells, int row)
        {
            var clock = Clock is null ? Parts.Clock(row) : Clock[row]?.Local - DateTime.MinValue;
            if (Date[row] is not { } date || clock is null)
            {
                return null;
            }

            var ofDay = date.Local.TimeOfDay + clock.Value;
            var local = date.Local.Date + (HalfColumn is { } half ? TimeText.InHalfOfDay(ofDay, cells.Text(row, half)) : ofDay);
            return new WrittenTime(local, Clock?[row]?.Zone is { Length: > 0 } zone ? zone : date.Zone);
        }
    }
}
