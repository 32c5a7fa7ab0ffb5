using System.CommandLine;

namespace Acuity.Cli;

internal sealed class RunCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly PlannerOptions planning = new();
    private readonly OutputOptions output = new();
    private readonly Option<string> cycles = new("--cycles") { HelpName = "N", Description = "The number of windows. Default: 100." };
    private readonly Option<string> seed = new("--seed")
    {
        HelpName = "N",
        Description = "Seeds the simulated truth and its noise. Default: 0.",
    };
    private readonly Option<string> policy = new("--on-infeasible")
    {
        HelpName = "relax|skip|stop",
        Description = "Where a window cannot meet the bound: aim 5% above the tightest within reach, read nothing, or end. Default: relax.",
    };

    public RunCommand()
        : base("run", "Forecast, design, read and assimilate, window after window, against a simulated truth.") =>
        Add([.. problem.Symbols, cycles, policy, seed, .. planning.Symbols, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        const int UsualCycles = 100;
        var count = call.Count(cycles, 1, Limits.Repeats) ?? UsualCycles;
        var designer = planning.Planner(call, new DesignOptions()).ForLoop(planning.Plan(call));
        var onInfeasible = Enum.Parse<InfeasiblePolicy>(call.Choice(policy, "relax", "skip", "stop") ?? "relax", ignoreCase: true);
        var truthSeed = call.Count(seed, 0, int.MaxValue) ?? 0;
        var file = problem.Load(call);
        var scenario = file.Scenario
            ?? throw new InputException("prior.kind", "must be 'model' to be run: the other priors cannot forecast");
        output.Prepare(call);
        Require.That(file.Problem.OtherScenarios.Count == 0, "scenarios", $"cannot be run: a loop follows one model");
        var loop = new SensingLoop(scenario, prior => file.Problem with { Prior = prior }, designer, new Random(file.Seed), onInfeasible);

        // Seeding through a draw keeps the truth apart from the filter's first member when both seeds are the same.
        var reports = TwinExperiment.Run(loop, count, new Random(new Random(truthSeed).Next()), call.Cancellation);
        return output.Publish(call, RunReport.Build(file, call.Terminal.Collect("Running", count, reports), onInfeasible, loop.IsStopped));
    }
}
