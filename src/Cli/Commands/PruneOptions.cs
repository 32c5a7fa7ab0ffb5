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

    public IEnumerable<Symbol> Symbols => [strategy, keep, rise, whole];

    public bool IsAsked(Invocation call) => call.Has(strategy);

    /// <summary>In "design --prune problem.json" the parser gives the file to --prune.</summary>
    public string? StrayPath(Invocation call) =>
        call.Get(strategy) is { } value && !Strategies.Contains(value) && File.Exists(value) ? value : null;

    public void Check(Invocation call)
    {
        var idle = Symbols.OfType<Option>().FirstOrDefault(call.Has);
        Require.That(IsAsked(call) || idle is null, idle?.Name ?? "", $"goes with --prune");
        Name(call);
    }

    /// <summary>Ends pruning at the time limit. For a proof, the limit is the strategy's own.</summary>
    public CancellationTokenSource Deadline(Invocation call, TimeSpan? limit)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        source.CancelAfter(Name(call) == "exact" ? Timeout.InfiniteTimeSpan : limit ?? Timeout.InfiniteTimeSpan);
        return source;
    }

    public IPruningStrategy Strategy(Invocation call, SearchOptions search, bool isQuick) => Name(call) switch
    {
        "smallest" => new SmallestPruning(),
        "exact" when !isQuick => new SearchPruning(search with
        {
            Solver = new OrToolsSolver(),
            TimeLimit = null,
            ProofTimeLimit = search.TimeLimit ?? new ExactOptions().TimeLimit,
        }),
        _ => new SearchPruning(search),
    };

    public PruningOptions Constraints(Invocation call, ProblemFile file) => new()
    {
        Keep = [.. QuestionOptions.Items(call, keep, name => file.FindSensors(name, keep.Name))],
        MaxCostRise = call.Number(rise, 0, double.PositiveInfinity) ?? double.PositiveInfinity,
        WholeDevices = call.Get(whole),
    };

    private string? Name(Invocation call) => StrayPath(call) is null ? call.Choice(strategy, Strategies) : null;
}
