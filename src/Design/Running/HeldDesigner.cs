namespace Acuity.Design;

/// <summary>
/// Gives a <see cref="SensingLoop"/> one design in every window, such as a standing network. The loop reads its sensors even where they
/// miss the bound, unless its policy is to stop. No sensor is read above its cap.
/// </summary>
/// <param name="design">The design: one precision for each sensor of a window, or one for each device.</param>
public sealed class HeldDesigner(SensorDesign design) : IDesigner
{
    /// <summary>The back end that a design names if twin runs sized it.</summary>
    internal const string TwinRuns = "twin runs";

    private readonly SensorDesign design = Require.NotNull(design);

    /// <summary>Whether the design was sized by the true error as a mean over time, and so promises nothing of any one window.</summary>
    internal bool PromisesAMean => design.Backend == TwinRuns;

    /// <summary>The design in this problem, or an infeasible result where it misses the bound. A budget or a count has no say.</summary>
    public SensorDesign Design(DesignProblem problem, IProgress<SdpProgress>? progress = null, CancellationToken cancellation = default)
    {
        var held = In(Require.NotNull(problem));
        var reason = Invariant($"The design that is held leaves {held.Ratio:G6} times the bound.");
        return held.Ratio <= 1 ? held : DesignCheck.NoDesign(problem, DesignStatus.Infeasible, reason);
    }

    /// <summary>The design with its ratio and its cost in a problem, whether it meets the bound or not.</summary>
    internal SensorDesign In(DesignProblem problem)
    {
        var prior = problem.Prior;
        var given = design.Precisions;
        if (given.Count != prior.DeviceCount)
        {
            Require.Size(given.Count, prior.SensorCount, "the held design", "precisions");
        }

        double Precision(int sensor) =>
            Math.Max(problem.InstalledPrecision(sensor), Math.Min(given[sensor % given.Count], problem.MaxPrecision(sensor)));
        var precisions = Lists.Of(prior.SensorCount, Precision);
        var ratio = Posterior.Ratio(problem, precisions);
        var isPurchase = design.Instruments.Any(instrument => instrument is not null);
        return new SensorDesign
        {
            Status = ratio <= 1 ? DesignStatus.Feasible : DesignStatus.Failed,
            Precisions = precisions,
            Ratio = ratio,
            Instruments = isPurchase ? design.Instruments : [],
            Cost = isPurchase ? design.Cost : problem.CostOf(precisions),
            Backend = "held",
            Reason = "The design is held, and was not chosen for this window.",
        };
    }
}
