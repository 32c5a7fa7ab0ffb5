using System.CommandLine;

namespace Acuity.Cli;

internal sealed class CompareCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly SolverOptions solver = new();
    private readonly OutputOptions output = new();
    private readonly Option<string> repeat = new("--repeat")
    {
        HelpName = "N",
        Description = "The number of timed designs, after a warm-up. Default: 5.",
    };

    public CompareCommand()
        : base("compare", "Design with every back end, and compare them.") =>
            Add([.. problem.Symbols, repeat, .. solver.Settings, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        var (backends, repeats) = (solver.All(call), call.Count(repeat, 1, Limits.Repeats) ?? 5);
        var file = problem.Load(call);
        output.Prepare(call);
        var results = backends.Select(backend =>
        {
            var (designer, trace) = (new Designer(backend), new Convergence());
            var design = designer.Design(file.Problem, trace, call.Cancellation);
            var elapsed = Timing.Median(repeats, design.Elapsed, () => designer.Design(file.Problem, null, call.Cancellation));
            return (design with { Elapsed = elapsed }, trace);
        });
        return output.Publish(call, CompareReport.Build(file, call.Terminal.Collect("Comparing", backends.Length, results)));
    }
}
