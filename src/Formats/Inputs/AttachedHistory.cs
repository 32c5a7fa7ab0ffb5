namespace Acuity.Formats;

/// <summary>
/// The most usual data frame: nothing but floats, with a time of its own for each row. The times come first, as microseconds since
/// 1970. So none is written as text and read again, and the floats are the table as they stand.
/// </summary>
internal sealed class AttachedHistory : IAttachedTable
{
    private readonly string name;
    private readonly string[] headings;
    private readonly StationFacts facts;
    private readonly Timeline timeline;
    private readonly Dense values;

    public AttachedHistory(string name, JsonElement frame, Stream numbers)
    {
        this.name = name;
        headings = Description.Texts(frame, "headings")!;
        facts = Description.Facts(frame);
        var blocks = frame.GetProperty("blocks");
        var times = NpyFile.ReadValues(numbers, Description.Header(blocks[0]), name);
        values = NpyFile.ReadValues(numbers, Description.Header(blocks[1]), name);
        var moments = Lists.Of(times.Rows, row => MomentAt(times[row, 0]));
        var isZoned = frame.GetProperty("isZoned").GetBoolean();
        timeline = new Timeline(TimeScale.Dates, Groups.Singles(times.Rows), moments) { IsZoned = isZoned };
    }

    public Cells Open(TableKind kind, TableOptions options)
    {
        var countsTheTimesAsAColumn = options.Transpose || options.LongColumns is not null || options.Labels is not null;
        if (kind == TableKind.Readings && !countsTheTimesAsAColumn)
        {
            return new Cells(name, values) { Headings = headings[1..], Timeline = timeline, Sections = [new(0, facts)] };
        }

        var cells = new Cells(name, new Dense(values.Rows, headings.Length)) { Headings = headings, IndexColumns = 1 };
        values.CopyTo(cells.Numbers.ColumnsFrom(1));
        cells.SetTexts(0, Array.ConvertAll(timeline.Moments, timeline.Format));
        return cells;
    }

    private Moment MomentAt(double microseconds)
    {
        var roughTicks = DateTime.UnixEpoch.Ticks + (microseconds * TimeSpan.TicksPerMicrosecond);
        return roughTicks >= 0 && roughTicks < DateTime.MaxValue.Ticks
            ? new Moment(DateTime.UnixEpoch.Ticks + ((long)microseconds * TimeSpan.TicksPerMicrosecond))
            : throw new InputException(name, "has a time outside the years 1 to 9999");
    }
}
