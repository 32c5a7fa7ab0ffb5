namespace Acuity.Cli;

internal sealed class RunCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly PlannerOptions planning = new();
    private readonly PruneOptions prune = new();
    private readonly OutputOptions output = new();
    private readonly NetworkOption design = new("A design.json to hold in every window. Default: design each window afresh.");
    private readonly ValueOption cycles = new("--cycles", "N", "The number of windows. Default: 100.");
    private readonly ValueOption seed = new("--seed", "N", "Seeds the simulated truth and its noise. Default: 0.");

    private readonly ValueOption policy = new(
        "--on-infeasible",
        "relax|skip|stop",
        "Where a window cannot meet the bound: aim 5% above the tightest within reach, read nothing, or end. Default: relax.");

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
        var onInfeasible = call.Choice<InfeasiblePolicy>(policy) ?? InfeasiblePolicy.Relax;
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
