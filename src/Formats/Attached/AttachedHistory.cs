using System.Text.Json;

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
        long TicksOf(int row) => DateTime.UnixEpoch.Ticks + ((long)times[row, 0] * TimeSpan.TicksPerMicrosecond);
        var moments = Lists.Of(times.Rows, row => new Moment(TicksOf(row)));
        Require.That(Array.TrueForAll(moments, IsADate), name, $"has a time outside the years 1 to 9999");
        var isZoned = frame.GetProperty("isZoned").GetBoolean();
        timeline = new Timeline(TimeScale.Dates, Groups.Singles(times.Rows), moments) { IsZoned = isZoned };
    }

    public Cells Open(TableKind kind, TableOptions options)
    {
        var needsAColumnOfTimes = kind != TableKind.Readings || options.Transpose || options.LongColumns is not null;
        if (!needsAColumnOfTimes)
        {
            return new Cells(name, values) { Headings = headings[1..], Timeline = timeline, Sections = [new(0, facts)] };
        }

        var cells = new Cells(name, new Dense(values.Rows, headings.Length)) { Headings = headings, IndexColumns = 1 };
        values.CopyTo(cells.Numbers.ColumnsFrom(1));
        cells.SetTexts(0, Array.ConvertAll(timeline.Moments, timeline.Format));
        return cells;
    }

    private static bool IsADate(Moment moment) => moment.Ticks >= 0 && moment.Ticks <= DateTime.MaxValue.Ticks;
}
