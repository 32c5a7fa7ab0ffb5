namespace Acuity.Cli;

internal sealed class SdpCommand : ToolCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "An SDPA sparse file (.dat-s)." };
    private readonly SolverOptions solver = new();
    private readonly OutputOptions output = new();
    private readonly ValueOption repeat = new("--repeat", "N", "Report the median time of N solves, after a warm-up.");

    public SdpCommand()
        : base("sdp", "Solve any semidefinite program in SDPA's format.") => Add([file, .. solver.Symbols, repeat, output.Json]);

    public override ExitCode Execute(Invocation call)
    {
        var backend = solver.Chosen(call);
        var repeats = call.Count(repeat, 1, Limits.Repeats);
        var problem = SdpaFile.Read(call.Get(file)!);
        call.Terminal.Progress.Report("solving");
        SdpSolution? solution = null;
        void Solve()
        {
            solution = backend.Solve(problem, null, call.Cancellation);
            call.Cancellation.ThrowIfCancellationRequested();
        }

        var first = Timing.Once(Solve);
        var elapsed = repeats is { } count ? Timing.Median(count, first, Solve) : first;
        return output.Publish(call, SdpReport.Build(solution!, backend.Name, elapsed));
    }
}
