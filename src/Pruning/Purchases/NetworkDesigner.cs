namespace Acuity.Pruning;

/// <summary>
/// Answers the questions that choose among sites or readings: the cheapest purchase of instruments, the best accuracy for a count of sites
/// or for a budget of money, and schedules that are on or off. Any other problem goes to the designer that it is given.
/// Cancellation returns the best choice so far.
/// </summary>
/// <param name="designer">Designs precisions, which here give a lower bound on the price.</param>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class NetworkDesigner(IDesigner designer, SearchOptions? options = null) : IDesigner
{
    private readonly IDesigner designer = Require.NotNull(designer);
    private readonly SearchOptions options = options ?? new();

    /// <inheritdoc/>
    public SensorDesign Design(DesignProblem problem, IProgress<SdpProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (problem.Instruments.Count == 0 && problem.Count is null && problem.OnOff is null)
        {
            return designer.Design(problem, progress, cancellation);
        }

        return Telemetry.AsOneDesign(() => Search(problem, cancellation), design => design, (designer as Designer)?.Logger);
    }

    private SensorDesign Search(DesignProblem problem, CancellationToken cancellation)
    {
        using var context = new SolveContext(options.TimeLimit, keepsBest: true, cancellation) { Seed = options.Seed };
        ErrorModel.Of(problem).ReserveTimeToCheck(problem, context);
        SensorDesign Choose() => problem.OnOff is null
            ? new Purchase(problem, designer, options, context).Run()
            : new OnOffChoice(problem, options, context).Run();
        var design = DesignCheck.UnlessCutShort(problem, context, Choose);
        return design with { Backend = "search", Form = "search", Elapsed = context.Elapsed };
    }
}
