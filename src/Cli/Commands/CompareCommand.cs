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
        const int UsualRepeats = 5;
        var backends = solver.All(call);
        var repeats = call.Count(repeat, 1, Limits.Repeats) ?? UsualRepeats;
        var file = problem.Load(call);
        output.Prepare(call);
        var results = backends.Select(backend =>
        {
            var designer = new Designer(backend);
            var trace = new Convergence();

            // Each timed design gets a prior of its own, so that none finds the whitening done already.
            DesignProblem Afresh() =>
                file.Problem with
                {
                    Prior = file.Problem.Prior with { },
                    OtherScenarios = [.. file.Problem.OtherScenarios.Select(prior => prior with { })],
                };
            var design = designer.Design(Afresh(), trace, call.Cancellation);
            var elapsed = Timing.Median(repeats, design.Elapsed, () => designer.Design(Afresh(), null, call.Cancellation));
            return (design with { Elapsed = elapsed }, trace);
        });
        return output.Publish(call, CompareReport.Build(file, call.Terminal.Collect("Comparing", backends.Length, results)));
    }
}
