using System.CommandLine;
using Acuity.Pruning;
using Acuity.Pruning.Exact;

namespace Acuity.Cli;

/// <summary>The options that every command which designs has, and the designers that they make.</summary>
internal sealed class DesignMethod
{
    // A design shows its progress once it has run this long.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    private readonly Option<string> time = new("--time-limit")
    {
        HelpName = "SECONDS",
        Description = "When a design ends with the best so far, and when --prune exact gives up its proof. Default: none; 20 for that.",
    };

    public SolverOptions Solver { get; } = new();

    public IEnumerable<Symbol> Symbols => [.. Solver.Symbols, time];

    public TimeSpan? TimeLimit(Invocation call)
    {
        const double Shortest = 1e-3;
        const double Longest = 1e6;
        return call.Number(time, Shortest, Longest) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
    }

    public Designer Designer(Invocation call, bool keepsBest = false, bool startsWarm = true) => new(Solver.Chosen(call), new DesignOptions
    {
        TimeLimit = TimeLimit(call),
        KeepsBestWhenCancelled = keepsBest,
        WarmStarts = startsWarm,
        ProgressDelay = Silence,
        Progress = call.Terminal.FollowAfter<DesignProgress>(
            Silence, now => $"cost {now.Cost:G6} so far, gap {100 * (1 - (now.LowerBound / now.Cost)):0.##}%"),
    });

    /// <summary>The settings of a search. A quick one serves where the same search is made many times over.</summary>
    public SearchOptions Search(Invocation call, int seed, bool isQuick)
    {
        const double QuickEffort = 0.04;
        return isQuick ? new SearchOptions { Seed = seed, Effort = QuickEffort } : new SearchOptions
        {
            Seed = seed,
            TimeLimit = TimeLimit(call),
            Progress = call.Terminal.FollowAfter<SearchProgress>(
                Silence, now => $"best so far: {now.Sites} sites, price {now.Price:G6}, ratio {now.Ratio:G4}"),
        };
    }

    /// <summary>A designer for any problem, with instruments or a count too.</summary>
    public IDesigner ForAnyProblem(Invocation call, IDesigner designer, int seed, bool isQuick) =>
        new NetworkDesigner(designer, Search(call, seed, isQuick) with { Solver = isQuick ? null : new OptionalSolver(call) });

    /// <summary>OR-Tools has no library for some platforms. There a purchase goes without its proof.</summary>
    private sealed class OptionalSolver(Invocation call) : IChoiceSolver
    {
        public ChoiceAnswer Cheapest(
            IReadOnlyList<long> prices, IReadOnlyList<ChoiceRule> rules, double effort, CancellationToken cancellation)
        {
            try
            {
                return new OrToolsSolver().Cheapest(prices, rules, effort, cancellation);
            }
            catch (Exception fault) when (fault is DllNotFoundException or TypeInitializationException)
            {
                call.Warn("OR-Tools does not load here, so no proof is tried.");
                return new ChoiceAnswer(null, IsProven: false, effort);
            }
        }
    }
}
