namespace Acuity.Cli;

internal sealed class ExportCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly ValueOption form = new("--form", "reduced|paper", "The reduced LMI, or the paper's Theorem 1. Default: reduced.");

    private readonly ValueOption target =
        new("--out", "FILE", "The SDPA sparse file to write, or - for standard output.") { Required = true };

    public ExportCommand()
        : base("export", "Write the design problem as an SDP whose optimum is the least cost.") => Add([.. problem.Symbols, form, target]);

    public override ExitCode Execute(Invocation call)
    {
        var chosen = call.Choice<LmiForm>(form) ?? LmiForm.Reduced;
        var posed = problem.Load(call).Problem;
        var path = call.Get(target)!;
        if (!posed.SeeksAccuracy && Posterior.WhyOutOfReach(posed) is { } why)
        {
            call.Terminal.Fail($"the bound is out of reach, so there is no SDP to write. {why}");
            return ExitCode.Infeasible;
        }

        var sdp = Designer.Export(posed, chosen);
        OutputOptions.WriteText(path, call, writer => SdpaFile.Write(sdp, writer));
        var size = $"{Wording.Count(sdp.Cost.Count, "variable")} in {Wording.Count(sdp.Blocks.Count, "block")}";
        call.Terminal.Note(path == OutputOptions.StandardOutput ? $"Wrote {size}." : $"Wrote {path}: {size}.");
        return ExitCode.Success;
    }
}
