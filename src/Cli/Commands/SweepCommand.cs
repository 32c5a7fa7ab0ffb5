using Acuity.Numerics;

namespace Acuity.Cli;

internal sealed class SweepCommand : ToolCommand
{
    private const int UsualPoints = 11;
    private const int MostPoints = 10_000;

    private readonly ProblemOptions problem = new();
    private readonly PlannerOptions planning = new();
    private readonly OutputOptions output = new();
    private readonly ValueOption from = new("--from", "SCALE", "The bound's first scale.") { Required = true };
    private readonly ValueOption to = new("--to", "SCALE", "The bound's last scale.") { Required = true };
    private readonly ValueOption points = new("--points", "N", "The number of evenly spaced scales. Default: 11.");
    private readonly SwitchOption cold = new("--cold", "Start no point from the points before it.");

    public SweepCommand()
        : base("sweep", "Design for a range of bounds.") =>
            Add([.. problem.Symbols, from, to, points, cold, .. planning.Symbols, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        var first = call.Positive(from)!.Value;
        var last = call.Positive(to)!.Value;
        var count = call.Count(points, 1, MostPoints) ?? UsualPoints;

        // Rounding to 14 digits turns 0.8849999999999999 into the 0.885 that the user meant.
        var scales = Lists.Of(count, k => Wording.ToDigits(double.Lerp(first, last, k / Math.Max(1.0, count - 1)), digits: 14));
        var planner = planning.Planner(call, new DesignOptions { WarmStarts = !call.Get(cold), KeepsBestWhenCancelled = true });
        var options = planning.Plan(call);
        ProblemFile file;
        try
        {
            file = Planner.Load(() => problem.Load(call), options, call.Cancellation);
        }
        catch (TimeoutException timeout)
        {
            return output.Publish(call, SweepReport.WithoutAPrior(scales, timeout));
        }

        output.Prepare(call);
        call.Cancellation.ThrowIfCancellationRequested();
        Interrupts.WaitForTheBestSoFar();
        var designs = call.Terminal.Collect("Sweeping", count, planner.Sweep(file.Problem, scales, options, call.Cancellation));
        Interrupts.StopWaiting();
        call.Warn(SweepReport.Warnings(scales, designs));
        return output.Publish(call, SweepReport.Build(file, scales[..designs.Count], designs));
    }
}
