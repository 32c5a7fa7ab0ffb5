using System.CommandLine;

namespace Acuity.Cli;

/// <summary>Where a command's problem comes from: a problem file, or a table of readings.</summary>
internal sealed class ProblemOptions
{
    private readonly Argument<string?> problem = new("PROBLEM") { Description = "A problem file (JSON).", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> readings = new("--readings")
    {
        HelpName = "FILE",
        Description = "In place of a problem file: a table with one row a time and one column a station.",
    };
    private readonly Option<string> deviation = new("--std")
    {
        HelpName = "S",
        Description = "With --readings: the standard deviation to which every station must be known.",
    };
    private readonly Option<string> cap = new("--max-precision")
    {
        HelpName = "U",
        Description = "A cap on every sensor's precision, in place of the problem file's.",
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
    private readonly Option<string[]> missing = new("--missing")
    {
        HelpName = "CODE",
        Description = "A number that stands for a gap in readings. May be repeated.",
    };
    private readonly Option<string> sheet = new("--sheet") { HelpName = "NAME", Description = "The sheet to read in a workbook." };

    public IEnumerable<Symbol> Symbols => [problem, readings, deviation, cap, mark, header, labels, missing, sheet];

    /// <param name="call">The run.</param>
    /// <param name="strayPath">A problem file that the parser took for the value of an option.</param>
    public ProblemFile Load(Invocation call, string? strayPath = null)
    {
        var (path, table) = (call.Get(problem) ?? strayPath, call.Get(readings));
        Require.That(path?.StartsWith("--", StringComparison.Ordinal) != true, path ?? "", $"is not an option of this command");
        Require.That(
            path is null != table is null,
            "the command",
            $"needs either a problem file or --readings FILE{(path is null ? "" : ", not both")}");
        Require.That(
            table is null != call.Has(deviation),
            deviation.Name,
            $"{(table is null ? "goes with --readings only" : "is needed with --readings")}");
        var (options, limit) = (Tables(call), call.Number(cap, 0, double.PositiveInfinity));
        var file = path is null
            ? ProblemFile.FromReadings(table!, call.Number(deviation, 1e-50, 1e50)!.Value, options: options)
            : ProblemFile.Load(path, options);
        call.Inputs.AddRange(file.Files);
        call.Warn(file.Warnings);
        return limit is { } most ? file with { Problem = file.Problem with { MaxPrecisions = [most] } } : file;
    }

    private TableOptions Tables(Invocation call) => new()
    {
        DecimalComma = call.Choice(mark, "point", "comma") is { } chosen ? chosen == "comma" : null,
        Header = call.Choice(header, "yes", "no") is { } hasHeader ? hasHeader == "yes" : null,
        Labels = call.Choice(labels, "yes", "no") is { } hasLabels ? hasLabels == "yes" : null,
        Missing = [.. (call.Get(missing) ?? []).Select(code => Invocation.Number(code, missing.Name, -Limits.Magnitude, Limits.Magnitude))],
        Sheet = call.Get(sheet),
    };
}
