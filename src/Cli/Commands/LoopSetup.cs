namespace Acuity.Cli;

/// <summary>The options that make a sensing loop.</summary>
internal sealed class LoopSetup
{
    private readonly ProblemOptions problem = new();
    private readonly PlannerOptions planning = new();
    private readonly PruneOptions prune = new();

    private readonly ValueOption policy = new(
        "--on-infeasible",
        "relax|skip|stop",
        "Where a window cannot meet the bound: aim 5% above the tightest within reach, read nothing, or end. Default: relax.");

    public NetworkOption Design { get; } =
        new("A design.json to hold in every window, or a schedule to follow. Default: design each window afresh.");

    /// <summary>These options, with a command's own after those of the problem.</summary>
    public IEnumerable<Symbol> SymbolsWith(params Symbol[] own) =>
        [.. problem.Symbols, .. own, policy, Design.Option, .. prune.Symbols, .. planning.Symbols];

    public LoopRequest Read(Invocation call)
    {
        var planner = planning.Planner(call, new DesignOptions());
        var options = planning.Plan(call) with { Prune = prune.Method(call) };
        Require.That(options.Prune == PruningMethod.None || !call.Has(Design.Option), "--prune", $"has nothing to choose beside --design");
        var onInfeasible = call.Choice<InfeasiblePolicy>(policy) ?? InfeasiblePolicy.Relax;
        var file = Planner.Load(() => problem.Load(call, prune.StrayPath(call)), options, call.Cancellation);
        return new LoopRequest(planner, file, options with { Pruning = prune.Constraints(call, file) }, onInfeasible);
    }
}
