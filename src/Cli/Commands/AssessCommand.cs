using System.CommandLine;

namespace Acuity.Cli;

internal sealed class AssessCommand : ToolCommand
{
    private readonly ProblemOptions problem = new(needsBound: false);
    private readonly OutputOptions output = new();

    private readonly Option<string> design = new("--design")
    {
        HelpName = "FILE",
        Description = "The design.json to score. Default: the installed sensors.",
    };

    public AssessCommand()
        : base("assess", "Score a network, and rank the sensors by what adding or removing each would do.") =>
        Add([.. problem.Symbols, design, .. output.Symbols]);

    /// <summary>The precisions of a saved design, and never less than is installed; or just what is installed.</summary>
    public static double[] Network(Invocation call, DesignProblem posed, string? path)
    {
        call.Inputs.AddRange(path is null ? [] : [path]);
        var saved = path is null ? null : DesignFile.Load(path, posed).Precisions;
        return [.. Enumerable.Range(0, posed.Prior.SensorCount)
            .Select(sensor => Math.Max(saved?[sensor] ?? 0, posed.InstalledPrecision(sensor)))];
    }

    public override ExitCode Execute(Invocation call)
    {
        var file = problem.Load(call);
        var network = SensorNetwork.Of(file.Problem).With(Network(call, file.Problem, call.Get(design)));
        output.Prepare(call);
        return output.Publish(call, new AssessReport(network).Build() with { Subject = file.Description });
    }
}
