using System.CommandLine;

namespace Acuity.Cli;

/// <summary>--prune, and the options that go with it.</summary>
internal sealed class PruneOptions
{
    private static readonly string[] Strategies = ["smallest", "search", "exact"];

    private readonly Option<string> strategy = new("--prune")
    {
        HelpName = "smallest|search|exact",
        Description = "Use fewer sensors. Default: search.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> keep = new("--keep")
    {
        HelpName = "NAME[@STEP]",
        Description = "A sensor that pruning must keep. May be repeated, or a list with commas.",
    };

    private readonly Option<string> rise = new("--max-cost-rise")
    {
        HelpName = "R",
        Description = "How far pruning may raise the cost: 0.5 allows half as much again.",
    };

    private readonly Option<bool> whole = new("--whole-devices") { Description = "Prune a device at all its steps at once." };

    public IEnumerable<Symbol> Symbols => [strategy, keep, rise, whole];

    /// <summary>In "design --prune problem.json" the parser gives the file to --prune.</summary>
    public string? StrayPath(Invocation call) =>
        call.Get(strategy) is { } value && !Strategies.Contains(value) && File.Exists(value) ? value : null;

    public PruningMethod Method(Invocation call)
    {
        if (!call.Has(strategy))
        {
            var idle = Symbols.OfType<Option>().FirstOrDefault(call.Has);
            return idle is null ? PruningMethod.None : throw new InputException(idle.Name, "goes with --prune");
        }

        var name = StrayPath(call) is null ? call.Choice(strategy, Strategies) : null;
        return name is null ? PruningMethod.Search : Enum.Parse<PruningMethod>(name, ignoreCase: true);
    }

    public PruningOptions? Constraints(Invocation call, ProblemFile file) => !call.Has(strategy) ? null : new()
    {
        Keep = [.. QuestionOptions.Items(call, keep, name => file.FindSensors(name, keep.Name))],
        MaxCostRise = call.Number(rise, 0, double.PositiveInfinity) ?? double.PositiveInfinity,
        WholeDevices = call.Get(whole),
    };
}
