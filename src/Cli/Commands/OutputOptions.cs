using System.CommandLine;

namespace Acuity.Cli;

/// <summary>Where a report goes: to the terminal as text or JSON, and to a folder.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> folder = new("--out")
    {
        HelpName = "DIR",
        Description = "Also write the JSON, a CSV, figures and an HTML report into this folder.",
    };

    public Option<bool> Json { get; } = new("--json") { Description = "Print one JSON document in place of text." };

    public IEnumerable<Symbol> Symbols => [Json, folder];

    /// <summary>Refuses a folder that cannot be used before the work starts, not after.</summary>
    public void Prepare(Invocation call)
    {
        if (call.Get(folder) is { } path)
        {
            OutputFiles.CreateFolder(path);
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
            ReportFolder.Write(call.Get(folder)!, report, call.Origin, call);
        }

        return report.Status;
    }
}
