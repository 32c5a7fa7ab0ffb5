using System.CommandLine;
using Acuity.Pruning;
using Acuity.Pruning.Exact;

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
    private readonly Option<string> time = new("--time-limit")
    {
        HelpName = "SECONDS",
        Description = "When --prune exact gives up its proof. Default: 20.",
    };

    public IEnumerable<Symbol> Symbols => [strategy, keep, rise, whole, time];

    /// <summary>In "design --prune problem.json" the parser gives the file to --prune.</summary>
    public string? StrayPath(Invocation call) =>
        call.Get(strategy) is { } value && !Strategies.Contains(value) && File.Exists(value) ? value : null;

    public IPruningStrategy? Strategy(Invocation call)
    {
        if (!call.Has(strategy))
        {
            var idle = Symbols.OfType<Option>().FirstOrDefault(call.Has);
            return idle is null ? null : throw new InputException(idle.Name, "goes with --prune");
        }

        var exact = new ExactOptions();
        exact.TimeLimit = call.Number(time, 1e-3, 1e9) is { } seconds ? TimeSpan.FromSeconds(seconds) : exact.TimeLimit;
        return (StrayPath(call) is null ? call.Choice(strategy, Strategies) : null) switch
        {
            "smallest" => new SmallestPruning(),
            "exact" => new ExactPruning(exact),
            _ => new SearchPruning(),
        };
    }

    public PruningOptions Constraints(Invocation call, JointPrior prior) => new()
    {
        Keep = [.. (call.Get(keep) ?? []).SelectMany(
            names => Find(names, prior) is { Length: > 0 } one ? one : names.Split(',').SelectMany(name => Named(name.Trim(), prior)))],
        MaxCostRise = call.Number(rise, 0, double.PositiveInfinity) ?? double.PositiveInfinity,
        WholeDevices = call.Get(whole),
    };

    private static int[] Find(string name, JointPrior prior) =>
        [.. Enumerable.Range(0, prior.SensorCount)
            .Where(i => name == prior.SensorName(i) || name == Invariant($"{prior.SensorName(i)}@{prior.SensorStep(i)}"))];

    private int[] Named(string name, JointPrior prior) => Find(name, prior) is { Length: > 0 } sensors
        ? sensors
        : throw new InputException(
            keep.Name,
            $"no sensor is named {Wording.Quote(name)}. {Wording.Suggest(name, DistinctNames(prior))}");

    private static string[] DistinctNames(JointPrior prior) =>
        [.. Enumerable.Range(0, prior.SensorCount).Select(prior.SensorName).Distinct()];
}
