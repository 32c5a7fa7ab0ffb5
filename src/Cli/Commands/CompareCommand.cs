namespace Acuity.Cli;

internal sealed class CompareCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly SolverOptions solver = new();
    private readonly OutputOptions output = new();
    private readonly ValueOption repeat = new("--repeat", "N", "The number of timed designs, after a warm-up. Default: 5.");

    public CompareCommand()
        : base("compare", "Design with every back end, and compare them.") =>
            Add([.. problem.Symbols, repeat, .. solver.Settings, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        const int UsualRepeats = 5;
        var backends = solver.All(call);
        var repeats = call.Count(repeat, 1, Limits.Repeats) ?? UsualRepeats;
        var file = problem.Load(call);
        ErrorModel.Of(file.Problem).Demand(Ability.BackEnds);
        output.Prepare(call);
        var results = backends.Select(backend =>
        {
            var designer = new Designer(backend);
            var trace = new Convergence();

            var design = designer.Design(file.Problem, trace, call.Cancellation);
            var elapsed = Timing.Median(repeats, design.Elapsed, () => designer.Design(file.Problem, null, call.Cancellation));
            return (design with { Elapsed = elapsed }, trace);
        });
        return output.Publish(call, CompareReport.Build(file, call.Terminal.Collect("Comparing", backends.Length, results)));
    }
}
