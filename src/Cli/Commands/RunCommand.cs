namespace Acuity.Cli;

internal sealed class RunCommand : ToolCommand
{
    private readonly LoopSetup setup = new();
    private readonly OutputOptions output = new();
    private readonly ValueOption cycles = new("--cycles", "N", "The number of windows. Default: 100, or the steps of a schedule.");
    private readonly ValueOption seed = new("--seed", "N", "Seeds the simulated truth and its noise. Default: 0.");

    public RunCommand()
        : base("run", "Forecast, design, read and assimilate, window after window, against a simulated truth.") =>
        Add([.. setup.SymbolsWith(cycles, seed), .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        var asked = call.Count(cycles, 1, Limits.Repeats);
        var truthSeed = call.Count(seed, 0, int.MaxValue) ?? 0;
        var request = setup.Read(call);
        var count = request.Cycles(asked);
        var held = setup.Design.Load(call, request.File);
        output.Prepare(call);
        if (held is null && request.DesignOnce(call.Cancellation) is { } answer)
        {
            call.Warn(answer.Warnings);
            if (!answer.Succeeded)
            {
                return output.Publish(call, DesignReport.Build(answer));
            }

            held = answer.Design;
        }

        var (loop, warnings) = request.Open(held);
        call.Warn(warnings);

        // Seeding through a draw keeps the truth apart from the filter's first member when both seeds are the same.
        var reports = TwinExperiment.Run(loop, count, new Random(new Random(truthSeed).Next()), call.Cancellation);
        var run = new RunText(loop, call.Terminal.Collect("Running", count, reports), request.Policy);
        call.Warn(run.Warning);
        return output.Publish(call, RunReport.Build(request.File, run) with { Seed = truthSeed });
    }
}
