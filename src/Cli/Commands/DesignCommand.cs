namespace Acuity.Cli;

internal sealed class DesignCommand : ToolCommand
{
    private readonly ProblemOptions problem = new();
    private readonly PlannerOptions planning = new();
    private readonly PruneOptions prune = new();
    private readonly OutputOptions output = new();
    private readonly SwitchOption validate = new("--validate", "Tell the true error, with the choice of sensors part of the test.");
    private readonly SwitchOption calibrate = new("--calibrate", "Tighten the bound until the true error is likely to meet it.");
    private readonly ValueOption seed = new("--seed", "N", "Seeds a search and a validation. Default: 0.");

    private readonly ValueOption confidence = new(
        "--confidence", "P", "With --calibrate: the chance that the true error meets the bound. Default: 0.9.");

    private readonly ValueOption horizon = new(
        "--horizon",
        "ROWS|SPAN|none",
        "How far ahead the promise from a history with times holds, as 365 or 90d. Default: a year, or an eighth of the history if that "
        + "is less. none resamples the rows instead.");

    public DesignCommand()
        : base("design", "Find the cheapest sensors that meet the bound, or the best for a budget or a count.")
    {
        Symbol[] promise = [validate, calibrate, confidence, horizon];
        Add([.. problem.Symbols, .. planning.Symbols, .. prune.Symbols, .. promise, seed, .. output.Symbols]);
    }

    public override ExitCode Execute(Invocation call)
    {
        var options = Plan(call);
        var planner = planning.Planner(call, new DesignOptions { KeepsBestWhenCancelled = true });
        ProblemFile Load()
        {
            var file = problem.Load(call, prune.StrayPath(call));
            output.Prepare(call);
            call.Cancellation.ThrowIfCancellationRequested();
            Interrupts.WaitForTheBestSoFar();
            return file;
        }

        Answer answer;
        try
        {
            answer = planner.LoadAndAnswer(Load, options, loaded => prune.Constraints(call, loaded), call.Cancellation);
        }
        catch (TimeoutException timeout)
        {
            return output.Publish(call, DesignReport.WithoutAPrior(timeout));
        }

        Interrupts.StopWaiting();
        call.Warn(answer.Warnings);
        return output.Publish(call, DesignReport.Build(answer));
    }

    private PlanOptions Plan(Invocation call)
    {
        Require.That(call.Get(calibrate) || !call.Has(confidence), confidence.Name, $"goes with --calibrate");
        Require.That(call.Get(calibrate) || call.Get(validate) || !call.Has(horizon), horizon.Name, $"goes with --calibrate or --validate");
        var options = planning.Plan(call);
        return options with
        {
            Prune = prune.Method(call),
            Validate = call.Get(validate),
            Calibrate = call.Get(calibrate),
            Confidence = call.Number(confidence, 0.5, Limits.MostConfidence) ?? options.Confidence,
            Horizon = call.Get(horizon) is { } ahead ? HorizonText.Parse(ahead, horizon.Name) : null,
            Seed = call.Count(seed, 0, int.MaxValue) ?? options.Seed,
        };
    }
}
