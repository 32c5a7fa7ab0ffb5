using System.CommandLine;

namespace Acuity.Cli;

internal sealed class RunCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly PlannerOptions planning = new();
    private readonly PruneOptions prune = new();
    private readonly OutputOptions output = new();
    private readonly NetworkOption design = new("A design.json to hold in every window. Default: design each window afresh.");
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
        Add([.. problem.Symbols, cycles, policy, seed, design.Option, .. prune.Symbols, .. planning.Symbols, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        const int UsualCycles = 100;
        var count = call.Count(cycles, 1, Limits.Repeats) ?? UsualCycles;
        var planner = planning.Planner(call, new DesignOptions());
        var options = planning.Plan(call) with { Prune = prune.Method(call) };
        Require.That(options.Prune == PruningMethod.None || !call.Has(design.Option), "--prune", $"has nothing to choose beside --design");
        var onInfeasible = Enum.Parse<InfeasiblePolicy>(call.Choice(policy, "relax", "skip", "stop") ?? "relax", ignoreCase: true);
        var truthSeed = call.Count(seed, 0, int.MaxValue) ?? 0;
        var file = Planner.Load(() => problem.Load(call, prune.StrayPath(call)), options, call.Cancellation);
        Planner.ModelOf(file);
        options = options with { Pruning = prune.Constraints(call, file) };
        var held = design.Load(call, file);
        output.Prepare(call);
        if (held is null && !ErrorModel.Of(file.Problem).Has(Ability.OneUpdate))
        {
            var answer = planner.Answer(file, options, call.Cancellation);
            call.Warn(answer.Warnings);
            if (!answer.Succeeded)
            {
                return output.Publish(call, DesignReport.Build(answer));
            }

            held = answer.Design;
        }

        var (loop, warnings) = planner.Loop(file, held, options, onInfeasible);
        call.Warn(warnings);

        // Seeding through a draw keeps the truth apart from the filter's first member when both seeds are the same.
        var reports = TwinExperiment.Run(loop, count, new Random(new Random(truthSeed).Next()), call.Cancellation);
        var run = new RunText(loop, call.Terminal.Collect("Running", count, reports), onInfeasible);
        call.Warn(run.Warning);
        return output.Publish(call, RunReport.Build(file, run) with { Seed = truthSeed });
    }
}
