using System.CommandLine;

namespace Acuity.Cli;

/// <summary>The options that settle how a table is read.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string[]> columns = new("--columns")
    {
        HelpName = "A,B*",
        Description = "The stations to take. * and ? are wildcards.",
    };

    private readonly Option<string[]> drop = new("--drop") { HelpName = "A,B*", Description = "The stations to leave out." };

    private readonly Option<string> longColumns = new("--long")
    {
        HelpName = "TIME,SITE,VALUE",
        Description = "The columns of a table with one row a reading.",
    };

    private readonly Option<bool> join = new("--join")
    {
        Description = "The files are the stations of one history, matched by time. A folder or a zip stands for its files.",
    };

    private readonly Option<bool> transpose = new("--transpose") { Description = "The table has one row a station and one column a time." };

    private readonly Option<string> every = new("--every")
    {
        HelpName = "10min|1h|1d",
        Description = "Average the readings onto this step of time.",
    };

    private readonly Option<string[]> missing = new("--missing")
    {
        HelpName = "CODE",
        Description = "A number or a text that stands for a gap. In an ensemble it drops the member. May be repeated.",
    };

    private readonly Option<string> gaps = new("--gaps")
    {
        HelpName = "likelihood|zero",
        Description = "How a covariance is estimated from rows with gaps. Default: likelihood.",
    };

    private readonly Option<string> shrinkage = new("--shrinkage")
    {
        HelpName = "auto|kernel|W",
        Description = "For few rows: shrink their covariance towards its diagonal or a kernel. Default: 0, or kernel for new places.",
    };

    private readonly Option<string> variable = new("--variable")
    {
        HelpName = "NAME",
        Description = "The array to read in a NetCDF or .npz file, the entry of a zip, or the column of a survey.",
    };

    private readonly Option<string> sheet = new("--sheet") { HelpName = "NAME", Description = "The sheet to read in a workbook." };

    private readonly Option<string> dates = new("--dates")
    {
        HelpName = "dmy|mdy",
        Description = "Whether the day or the month comes first in a date such as 01/02/2020.",
    };

    private readonly Option<string> mark = new("--decimal")
    {
        HelpName = "point|comma",
        Description = "The tables' decimal mark, where it is ambiguous.",
    };

    private readonly Option<string> header = new("--header")
    {
        HelpName = "yes|no",
        Description = "Whether a table's first row of numbers is a header.",
    };

    private readonly Option<string> labels = new("--labels")
    {
        HelpName = "yes|no",
        Description = "Whether a table's first column of numbers holds labels.",
    };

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
            Gaps = call.Choice(gaps, "likelihood", "zero") is { } rule ? Enum.Parse<GapRule>(rule, ignoreCase: true) : null,
            Shrinkage = isNamed ? call.Get(shrinkage) : Invariant($"{call.Number(shrinkage, 0, 1)}"),
            Variable = call.Get(variable),
            Sheet = call.Get(sheet),
            DayFirst = IsFirst(call, dates, "dmy", "mdy"),
            DecimalComma = !IsFirst(call, mark, "point", "comma"),
            Header = IsFirst(call, header, "yes", "no"),
            Labels = IsFirst(call, labels, "yes", "no"),
        };
        return options.WithMissing(call.Get(missing) ?? []);
    }

    /// <summary>Refuses an option that only a history can obey.</summary>
    public void RefuseThoseOfAHistory(Invocation call)
    {
        Option[] ofAHistory = [columns, drop, longColumns, join, transpose, every];
        if (Array.Find(ofAHistory, call.Has) is { } idle)
        {
            throw new InputException(idle.Name, "goes with a history of readings, but this problem has another kind of prior");
        }
    }

    private static bool? IsFirst(Invocation call, Option<string> option, string first, string second) =>
        call.Choice(option, first, second) is { } chosen ? chosen == first : null;
}
