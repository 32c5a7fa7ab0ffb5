namespace Acuity.Cli;

/// <summary>--prune, and the options that go with it.</summary>
internal sealed class PruneOptions
{
    private readonly ValueOption strategy =
        new("--prune", "smallest|search|exact", "Use fewer sensors. Default: search.") { Arity = ArgumentArity.ZeroOrOne };

    private readonly RepeatedOption keep = new(
        "--keep", "NAME[@STEP]", "A sensor that pruning must keep. May be repeated, or a list with commas.");

    private readonly ValueOption rise = new("--max-cost-rise", "R", "How far pruning may raise the cost: 0.5 allows half as much again.");
    private readonly SwitchOption whole = new("--whole-devices", "Prune a device at all its steps at once.");

    public IEnumerable<Symbol> Symbols => [strategy, keep, rise, whole];

    /// <summary>In "design --prune problem.json" the parser gives the file to --prune.</summary>
    public string? StrayPath(Invocation call) =>
        call.Get(strategy) is { } value && !strategy.Choices.Contains(value) && File.Exists(value) ? value : null;

    public PruningMethod Method(Invocation call)
    {
        if (!call.Has(strategy))
        {
            var idle = Symbols.OfType<Option>().FirstOrDefault(call.Has);
            return idle is null ? PruningMethod.None : throw new InputException(idle.Name, "goes with --prune");
        }

        var named = StrayPath(call) is null ? call.Choice<PruningMethod>(strategy) : null;
        return named ?? PruningMethod.Search;
    }

    public PruningOptions? Constraints(Invocation call, ProblemFile file) => !call.Has(strategy) ? null : new()
    {
        Keep = [.. QuestionOptions.Items(call, keep, name => file.FindSensors(name, keep.Name))],
        MaxCostRise = call.Number(rise, 0, double.PositiveInfinity) ?? double.PositiveInfinity,
        WholeDevices = call.Get(whole),
    };
}
