namespace Acuity.Formats;

/// <summary>What is known of the times of some rows.</summary>
internal enum TimeScale
{
    /// <summary>Only their order in the file.</summary>
    Rows,

    /// <summary>Texts, which can be matched but not ordered.</summary>
    Labels,

    /// <summary>Numbers, which can be ordered but have no unit.</summary>
    Numbers,

    Dates,
}

/// <summary>When a reading was taken. Readings of one moment make one row of a history.</summary>
/// <param name="Ticks">For a date, the ticks since the start of year 1. For a row, its number.</param>
/// <param name="Number">A time that is a plain number.</param>
/// <param name="Label">A time that is a text.</param>
/// <param name="Member">Tells apart the rows of one time, such as an ensemble's members.</param>
internal readonly record struct Moment(long Ticks = 0, double Number = 0, string? Label = null, int Member = 0)
{
    /// <summary>Stands for a row that gives no time.</summary>
    public static readonly Moment None = new(Member: -1);

    public static int Compare(Moment first, Moment second) =>
        (first.Ticks, first.Number, first.Member).CompareTo((second.Ticks, second.Number, second.Member));
}

/// <summary>The moment of each row of a file. Rows of one moment form a group, and each group has one entry in the moments.</summary>
internal sealed record Timeline(TimeScale Scale, Groups Groups, Moment[] Moments)
{
    /// <summary>The columns that the moments come from.</summary>
    public int[] Columns { get; init; } = [];

    /// <summary>A model's calendar, whose dates are no real ones.</summary>
    public ModelCalendar? Calendar { get; init; }

    /// <summary>Whether the dates could be read with day and month swapped, and no option says which.</summary>
    public bool IsOrderGuessed { get; init; }

    /// <summary>Whether the times have been brought to UTC, so that they do not match those of a local clock.</summary>
    public bool IsZoned { get; init; }

    /// <summary>The cell that keeps the times from being dates, where most are.</summary>
    public InputException? Fault { get; init; }

    /// <summary>Whether each row of the file has a moment of its own, and is to stay a row.</summary>
    public bool IsRowByRow { get; init; }

    /// <summary>Gives a row's label as the user wrote it.</summary>
    public Func<int, string>? RowLabel { get; init; }

    public Remarks Remarks { get; init; } = new();

    public Moment this[int row] => Moments[Groups.Codes[row]];

    public static Timeline OfRows(int rows) => new(TimeScale.Rows, Groups.Singles(rows), Lists.Of(rows, row => new Moment(row)));

    /// <summary>From a moment for each group of rows. Groups of one moment become one.</summary>
    public static Timeline Of(TimeScale scale, Groups groups, Moment[] moments)
    {
        var merged = groups.Merged(group => moments[group]);
        return new Timeline(scale, merged, Array.ConvertAll(merged.FirstRows, row => moments[groups.Codes[row]]));
    }

    /// <summary>With a moment of its own for each row, though it repeat an earlier time.</summary>
    public Timeline WithRepeatsApart()
    {
        var moments = Lists.Of(Groups.Codes.Length, row => this[row] with { Member = row });
        return this with { Groups = Groups.Singles(moments.Length), Moments = moments };
    }

    public string Format(Moment moment) => Scale switch
    {
        _ when moment == Moment.None => "",
        TimeScale.Dates => Calendar?.Format(moment.Ticks) ?? TimeText.Format(new DateTime(moment.Ticks)),
        TimeScale.Numbers => Invariant($"{moment.Number}"),
        _ => moment.Label ?? "",
    };
}
