namespace Acuity.Cli;

/// <summary>The options that every command which designs has, and the planner that they make.</summary>
internal sealed class PlannerOptions
{
    private const double ShortestSeconds = 1e-3;
    private const double LongestSeconds = 1e6;

    // Working out a design's progress takes time, so that starts only shortly before the first line of progress is due.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1);

    private readonly ValueOption time = new(
        "--time-limit",
        "SECONDS",
        "When a design, a point, a window or a filter ends with the best so far. Default: none, but 20 for the proof of --prune exact.");

    public SolverOptions Solver { get; } = new();

    public IEnumerable<Symbol> Symbols => [.. Solver.Symbols, time];

    public Planner Planner(Invocation call, DesignOptions settings)
    {
        settings.ProgressDelay = Silence;
        return new Planner(Solver.Chosen(call), settings);
    }

    public PlanOptions Plan(Invocation call) => new()
    {
        TimeLimit = call.Number(time, ShortestSeconds, LongestSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        Progress = call.Terminal.Progress,
    };
}
