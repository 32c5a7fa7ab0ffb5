using System.CommandLine;

namespace Acuity.Cli;

internal sealed class ExportCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly Option<string> form = new("--form")
    {
        HelpName = "reduced|paper",
        Description = "The reduced LMI, or the paper's Theorem 1. Default: reduced.",
    };
    private readonly Option<string> target = new("--out")
    {
        HelpName = "FILE",
        Description = "The SDPA sparse file to write.",
        Required = true,
    };

    public ExportCommand()
        : base("export", "Write the design problem as an SDP whose optimum is the least cost.") => Add([.. problem.Symbols, form, target]);

    public override ExitCode Execute(Invocation call)
    {
        var chosen = call.Choice(form, "reduced", "paper") == "paper" ? LmiForm.Paper : LmiForm.Reduced;
        var posed = problem.Load(call).Problem;
        var path = call.Get(target)!;
        if (!posed.SeeksAccuracy && Posterior.WhyOutOfReach(posed) is { } why)
        {
            call.Terminal.Fail($"the bound is out of reach, so there is no SDP to write. {why}");
            return ExitCode.Infeasible;
        }

        var sdp = Designer.Export(posed, chosen);
        AtomicFile.WriteText(path, call.Inputs, writer => SdpaFile.Write(sdp, writer));
        call.Terminal.Note(Invariant($"Wrote {path}: {sdp.Cost.Count} variables in {sdp.Blocks.Count} blocks."));
        return ExitCode.Success;
    }
}
