using System.CommandLine;

namespace Acuity.Cli;

internal sealed class SweepCommand : ToolCommand
{
    private const int UsualPoints = 11;
    private const int MostPoints = 10_000;

    private readonly ProblemOptions problem = new();
    private readonly DesignMethod method = new();
    private readonly OutputOptions output = new();
    private readonly Option<string> from = new("--from") { HelpName = "SCALE", Description = "The bound's first scale.", Required = true };
    private readonly Option<string> to = new("--to") { HelpName = "SCALE", Description = "The bound's last scale.", Required = true };
    private readonly Option<string> points = new("--points")
    {
        HelpName = "N",
        Description = "The number of evenly spaced scales. Default: 11.",
    };
    private readonly Option<bool> cold = new("--cold") { Description = "Start no point from the points before it." };

    public SweepCommand()
        : base("sweep", "Design for a range of bounds.") =>
            Add([.. problem.Symbols, from, to, points, cold, .. method.Symbols, .. output.Symbols]);

    public override ExitCode Execute(Invocation call)
    {
        var first = call.Positive(from)!.Value;
        var last = call.Positive(to)!.Value;
        var count = call.Count(points, 1, MostPoints) ?? UsualPoints;

        // Rounding to 14 digits turns 0.8849999999999999 into the 0.885 that the user meant.
        double[] scales = [.. Enumerable.Range(0, count)
            .Select(k => double.Lerp(first, last, k / Math.Max(1.0, count - 1)))
            .Select(scale => double.Parse(Invariant($"{scale:G14}"), CultureInfo.InvariantCulture))];
        var designer = method.Designer(call, startsWarm: !call.Get(cold));
        var file = problem.Load(call);
        output.Prepare(call);
        Require.That(!file.Problem.SeeksAccuracy, "sweep", $"varies the scale of the bound, which a budget or a count would fix");
        var buyer = method.ForAnyProblem(call, designer, seed: 0, isQuick: false);
        SensorDesign Buy(double scale)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            return buyer.Design(file.Problem.AtScale(scale), null, call.Cancellation);
        }

        var each = file.Problem.Instruments.Count > 0 ? scales.Select(Buy) : designer.Sweep(file.Problem, scales, call.Cancellation);
        var designs = call.Terminal.Collect("Sweeping", count, each);
        return output.Publish(call, SweepReport.Build(file, scales, designs));
    }
}
