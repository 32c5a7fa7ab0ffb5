namespace Acuity.Cli;

internal sealed class AssessCommand : ToolCommand
{
    private readonly ProblemOptions problem = ProblemOptions.WithoutNeedOfABound();
    private readonly OutputOptions output = new();

    private readonly NetworkOption design = new("The design.json to score. Default: the installed sensors.");

    public AssessCommand()
        : base("assess", "Score a network, and rank the sensors by what adding or removing each would do.") =>
        Add([.. problem.Symbols, design.Option, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        var file = problem.Load(call);
        var saved = design.Load(call, file);
        output.Prepare(call);
        var assessment = new Planner().Assess(file, saved);
        call.Warn(assessment.Warnings);
        return output.Publish(call, AssessReport.Build(assessment, file));
    }
}
