namespace Acuity.Cli;

internal sealed class AssessCommand : ToolCommand
{
    private readonly ProblemOptions problem = new(needsBound: false);
    private readonly OutputOptions output = new();

    private readonly NetworkOption design = new("The design.json to score. Default: the installed sensors.");

    public AssessCommand()
        : base("assess", "Score a network, and rank the sensors by what adding or removing each would do.") =>
        Add([.. problem.Symbols, design.Option, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        var file = problem.Load(call);
        var network = SensorNetwork.Of(file.Problem).With(design.Precisions(call, file.Problem));
        output.Prepare(call);
        return output.Publish(call, new AssessReport(network).Build() with { Subject = file.Description });
    }
}
