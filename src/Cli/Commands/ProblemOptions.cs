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
    private readonly ReadingOptions reading = new();

    public IEnumerable<Symbol> Symbols => [problem, readings, deviation, cap, .. reading.Symbols];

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
        var options = reading.Read(call);
        var limit = call.Number(cap, 0, double.PositiveInfinity);
        var file = path is null
            ? ProblemFile.FromReadings(table!, call.Number(deviation, 1e-50, 1e50)!.Value, options: options)
            : ProblemFile.Load(path, options);
        if (file.History is null)
        {
            reading.RefuseThoseOfAHistory(call);
        }

        call.Inputs.AddRange(file.Files);
        call.Warn(file.Warnings);
        return limit is { } most ? file with { Problem = file.Problem with { MaxPrecisions = [most] } } : file;
    }

    public TableOptions Tables(Invocation call) => reading.Read(call);
}
