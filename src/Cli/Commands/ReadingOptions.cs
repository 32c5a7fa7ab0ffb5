namespace Acuity.Cli;

/// <summary>The options that settle how a table is read.</summary>
internal sealed class ReadingOptions
{
    private readonly RepeatedOption columns = new("--columns", "A,B*", "The stations to take. * and ? are wildcards.");
    private readonly RepeatedOption drop = new("--drop", "A,B*", "The stations to leave out.");
    private readonly ValueOption longColumns = new("--long", "TIME,SITE,VALUE", "The columns of a table with one row a reading.");
    private readonly SwitchOption transpose = new("--transpose", "The table has one row a station and one column a time.");
    private readonly ValueOption every = new("--every", "10min|1h|1d", "Average the readings onto this step of time.");
    private readonly ValueOption sheet = new("--sheet", "NAME", "The sheet to read in a workbook.");
    private readonly ValueOption dates = new(
        "--dates", "dmy|mdy", "Whether the day or the month comes first in a date such as 01/02/2020.");
    private readonly ValueOption mark = new("--decimal", "point|comma", "The tables' decimal mark, where it is ambiguous.");
    private readonly ValueOption header = new("--header", "yes|no", "Whether a table's first row of numbers is a header.");
    private readonly ValueOption labels = new("--labels", "yes|no", "Whether a table's first column of numbers holds labels.");

    private readonly SwitchOption join = new(
        "--join", "The files are the stations of one history, matched by time. A folder or a zip stands for its files.");

    private readonly RepeatedOption missing = new(
        "--missing", "CODE", "A number or a text that stands for a gap. In an ensemble it drops the member. May be repeated.");

    private readonly ValueOption gaps = new(
        "--gaps", "likelihood|zero", "How a covariance is estimated from rows with gaps. Default: likelihood.");

    private readonly ValueOption shrinkage = new(
        "--shrinkage",
        "auto|kernel|W",
        "For few rows: shrink their covariance towards its diagonal or a kernel. Default: 0, or kernel for new places.");

    private readonly ValueOption variable = new(
        "--variable", "NAME", "The array to read in a NetCDF or .npz file, the entry of a zip, or the column of a survey.");

    public IEnumerable<Symbol> Symbols =>
        [columns, drop, longColumns, join, transpose, every, missing, gaps, shrinkage, variable, sheet, dates, mark, header, labels];

    public TableOptions Read(Invocation call)
    {
        var isNamed = call.Get(shrinkage) is null or "auto" or "kernel";
        var options = new TableOptions
        {
            Columns = call.Get(columns) ?? [],
            Drop = call.Get(drop) ?? [],
            LongColumns = call.Get(longColumns),
            Join = call.Get(join),
            Transpose = call.Get(transpose),
            Every = call.Get(every),
            Gaps = call.Choice<GapRule>(gaps),
            Shrinkage = isNamed ? call.Get(shrinkage) : Invariant($"{call.Number(shrinkage, 0, 1)}"),
            Variable = call.Get(variable),
            Sheet = call.Get(sheet),
            DayFirst = Is(call, dates, "dmy"),
            DecimalComma = Is(call, mark, "comma"),
            Header = Is(call, header, "yes"),
            Labels = Is(call, labels, "yes"),
        };
        return options.WithMissing(call.Get(missing) ?? []);
    }

    /// <summary>Refuses an option that only a history can obey.</summary>
    public void RefuseThoseOfAHistory(Invocation call)
    {
        Option[] ofAHistory = [columns, drop, longColumns, join, transpose, every];
        var idle = Array.Find(ofAHistory, call.Has);
        Require.That(idle is null, idle?.Name ?? "", $"goes with a history of readings, but this problem has another kind of prior");
    }

    private static bool? Is(Invocation call, ValueOption option, string value) => call.Choice(option) is { } given ? given == value : null;
}
