namespace Acuity.Cli;

internal sealed class EstimateCommand : ToolCommand
{
    private readonly ProblemOptions problem = ProblemOptions.WithoutNeedOfABound();
    private readonly OutputOptions output = new();

    private readonly NetworkOption design = new("The design.json of the network. Default: the installed sensors.");
    private readonly ValueOption fresh = new("--new", "FILE", "New readings of its sensors, and a model's inputs. A survey needs none.");
    private readonly ValueOption target = new("--out", "FILE", "The CSV file to write, or - for standard output.") { Required = true };
    private readonly ValueOption scenario = new("--scenario", "N", "The scenario that holds now, from 1.");

    public EstimateCommand()
        : base("estimate", "Use a network: turn new readings into every target's estimate and standard deviation.") =>
        Add([.. problem.Symbols, design.Option, fresh, target, scenario, output.Json]);

    public override ExitCode Execute(Invocation call)
    {
        // Another program takes the estimates from the report, so it need name no file.
        var path = call.Get(target);
        var isToOutput = path == OutputOptions.StandardOutput;
        Require.That(!(isToOutput && call.Get(output.Json)), target.Name, $"is -, but --json prints to standard output too. Name a file");
        var file = problem.Load(call);
        var saved = design.LoadUnchecked(call, file);
        var index = call.Count(scenario, 1, file.Problem.Scenarios.Count) - 1;
        if (call.Get(fresh) is { } readings)
        {
            call.Inputs.Add(readings);
        }

        var estimates = new Planner().Estimate(file, call.Get(fresh), saved, index);
        call.Warn(estimates.Warnings);

        var times = call.Receiver is null ? null : estimates.Keep();
        var sheet = estimates.Sheet();
        if (path is not null)
        {
            OutputOptions.WriteText(path, call, writer => CsvText.Write(sheet with { Rows = call.Interruptibly(sheet.Rows) }, writer));
        }

        call.Warn(estimates.Warnings);
        if (isToOutput)
        {
            call.Terminal.Note($"Wrote {estimates}");
            return ExitCode.Success;
        }

        var json = estimates.Json();
        json.Insert(0, "file", path);
        var report = new Report("estimate", ExitCode.Success, path is null ? $"{estimates}" : $"Wrote {path}: {estimates}", json)
        {
            Notes = estimates.Notes(),
            Data = sheet,
            Times = times,
        };
        return output.Publish(call, report);
    }
}
