using Spectre.Console;

namespace Acuity.Cli;

/// <summary>
/// Writes results to the output, and progress, warnings and errors to the error stream. A live stream is one that a person is watching. A
/// user's text is never taken as markup.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isOutputLive = false, bool isErrorLive = false)
{
    private const int MostRows = 400;

    private readonly Ticker ticker = new();

    /// <summary>The stream for the result. Asking for it ends the lines of progress.</summary>
    public TextWriter Output
    {
        get
        {
            ticker.Stop();
            return output;
        }
    }

    /// <summary>Takes a line on what the work is doing now.</summary>
    public IProgress<string> Progress => ticker;

    public TextWriter Error => error;

    public void Note(string message) => error.WriteLine(Wording.Printable(message));

    public void Warn(string message) => Note($"warning: {message}");

    public void Fail(string message)
    {
        ticker.Stop();
        Note($"acuity: {message}");
    }

    /// <summary>Until the result or a failure, says at this interval what the work is doing. A log gets these lines too.</summary>
    public void FollowTheWork(TimeSpan interval) => ticker.Start(interval, Note);

    /// <summary>Does work that follows the result, with its lines of progress.</summary>
    public void WhileWorking(Action work)
    {
        ticker.Resume();
        try
        {
            work();
        }
        finally
        {
            ticker.Stop();
        }
    }

    /// <summary>Runs through the items, under a progress bar if anyone is watching.</summary>
    public List<T> Collect<T>(string title, int count, IEnumerable<T> items)
    {
        if (!isErrorLive)
        {
            return Counting(items, done => ticker.Report(Invariant($"{title.ToLowerInvariant()}: {done} of {count} done")));
        }

        ticker.Stop();
        return Open(error, live: true).Progress().AutoClear(true).Start(context =>
        {
            var task = context.AddTask(title, maxValue: count);
            return Counting(items, done => task.Value = done);
        });
    }

    public void Show(Report report)
    {
        var console = Open(Output, isOutputLive);
        var colour = report.Status != ExitCode.Success ? Color.Red : report.IsQualified ? Color.Yellow : Color.Green;
        console.WriteLine(Wording.Printable(report.Verdict), new Style(colour, decoration: Decoration.Bold));
        foreach (var note in report.Notes)
        {
            console.WriteLine(Wording.Printable(note));
        }

        foreach (var sheet in report.Sheets)
        {
            console.WriteLine();
            Show(console, sheet);
        }
    }

    private static List<T> Counting<T>(IEnumerable<T> items, Action<int> tell)
    {
        List<T> all = [];
        tell(0);
        foreach (var item in items)
        {
            all.Add(item);
            tell(all.Count);
        }

        return all;
    }

    private static void Show(IAnsiConsole console, Sheet sheet)
    {
        var rows = sheet.Rows.ToList();
        var table = new Spectre.Console.Table().Border(TableBorder.Rounded);
        foreach (var (heading, isText) in sheet.Headings.Zip((sheet with { Rows = rows }).TextColumns()))
        {
            var alignment = isText ? Justify.Left : Justify.Right;
            table.AddColumn(new Spectre.Console.TableColumn(new Text(heading)) { Alignment = alignment });
        }

        foreach (var row in (sheet with { Rows = rows.Take(MostRows) }).RowsAndTotal)
        {
            table.AddRow(row.Select(cell => new Text(Wording.Printable(Sheet.Display(cell)))));
        }

        console.Write(table);
        if (rows.Count > MostRows)
        {
            console.WriteLine(Invariant($"{rows.Count - MostRows} more rows are left out here; --json and --out give them all."));
        }
    }

    private static IAnsiConsole Open(TextWriter writer, bool live)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = live ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = live ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });

        // Lines that go to a file or a pipe are not wrapped.
        if (!live || console.Profile.Width <= 0)
        {
            console.Profile.Width = 100_000;
        }

        return console;
    }
}
