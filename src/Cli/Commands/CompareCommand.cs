namespace Acuity.Cli;

internal sealed class CompareCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly PlannerOptions planning = new();
    private readonly OutputOptions output = new();
    private readonly ValueOption repeat = new("--repeat", "N", "The number of timed designs, after a warm-up. Default: 5.");
    private readonly ValueOption seed = new("--seed", "N", "With --filters: seeds a search and twin runs. Default: 0.");

    private readonly RepeatedOption filters = new(
        "--filters",
        "A,B",
        "Compare these filters instead, by their cost at equal true accuracy. Each may have settings, as in enkf:members=80,ukf:alpha=1.");

    public CompareCommand()
        : base("compare", "Design with every back end, or with several filters, and compare them.") =>
            Add([.. problem.Symbols, repeat, filters, seed, .. planning.Symbols, .. output.Symbols]);

    public override ExitCode Execute(Invocation call) => call.Has(filters) ? CompareFilters(call) : CompareBackends(call);

    private ExitCode CompareFilters(Invocation call)
    {
        Require.That(!call.Has(repeat), repeat.Name, $"times back ends, and so does not go with --filters");
        var options = planning.Plan(call) with { Seed = call.Count(seed, 0, int.MaxValue) ?? 0 };
        var file = Planner.Load(() => problem.Load(call), options, call.Cancellation);
        var names = call.Get(filters)!.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries));
        var named = names.Select(name => KeyValuePair.Create(name, file.FindFilter(name))).ToList();
        output.Prepare(call);
        var comparison = planning.Planner(call, new DesignOptions()).CompareFilters(file, named, options, call.Cancellation);
        call.Warn(comparison.Warnings);
        return output.Publish(call, FilterReport.Build(comparison) with { Seed = options.Seed });
    }

    private ExitCode CompareBackends(Invocation call)
    {
        const int UsualRepeats = 5;
        var idle = planning.Symbols.Except(planning.Solver.Settings).Append(seed).Cast<Option>().FirstOrDefault(call.Has);
        Require.That(idle is null, idle?.Name ?? "", $"goes with --filters, in a comparison");
        var backends = planning.Solver.All(call);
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
