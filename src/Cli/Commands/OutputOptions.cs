namespace Acuity.Cli;

/// <summary>Where a report goes: to the terminal as text or JSON, and to a folder.</summary>
internal sealed class OutputOptions
{
    public const string Name = "--out";

    /// <summary>The name that stands for standard output.</summary>
    public const string StandardOutput = "-";

    private readonly ValueOption folder = new(Name, "DIR", "Also write the JSON, a CSV, figures and an HTML report into this folder.");

    public SwitchOption Json { get; } = new("--json", "Print one JSON document in place of text.");

    public IEnumerable<Symbol> Symbols => [Json, folder];

    public static void WriteText(string path, Invocation call, Action<TextWriter> write)
    {
        if (path == StandardOutput)
        {
            Require.That(call.Receiver is null, Name, $"is -, which only the tool prints to. Name a file");
            write(call.Terminal.Output);
        }
        else
        {
            call.Output.WriteAll(OutputFile.OfText(path, write));
        }
    }

    public static void Save(string path, Report report, Origin origin, Invocation call)
    {
        CreateFolder(path, call);
        using var context = new SolveContext(null, keepsBest: false, call.Cancellation) { Progress = call.Terminal.Progress };
        call.Terminal.WhileWorking(() => call.Warn(new ReportFolder(path, call.Output, context).Write(report, origin, call.Warnings)));
        call.Terminal.Note($"Wrote {Path.Combine(path, ReportFolder.PageFile)}.");
    }

    /// <summary>Refuses a folder that cannot be used before the work starts, not after.</summary>
    public void Prepare(Invocation call)
    {
        if (call.Get(folder) is { } path)
        {
            CreateFolder(path, call);
        }
    }

    public ExitCode Publish(Invocation call, Report report)
    {
        report.Json["warnings"] = JsonText.Array(call.Warnings.ToArray(), warning => warning);
        if (call.Receiver is { } receive)
        {
            receive(report);
        }
        else if (call.Get(Json))
        {
            JsonText.Write(report.Json, call.Terminal.Output);
        }
        else
        {
            call.Terminal.Show(report.Reworded(Flags.InPlaceOfSettings));
        }

        if (call.Has(folder) && !call.Cancellation.IsCancellationRequested)
        {
            Save(call.Get(folder)!, report, call.Origin, call);
        }

        return report.Status;
    }

    private static void CreateFolder(string path, Invocation call)
    {
        Require.That(path != StandardOutput, Name, $"needs a folder, but - stands for standard output. --json prints the answer there");
        call.Output.CreateFolder(path);
    }
}
